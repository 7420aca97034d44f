#include "server/api/guard.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "server/control/accounts.h"
#include "server/control/reset.h"

#define COOKIE_NAME_SIZE 32

/*
 * Browsers share cookies among a host's ports, so each server has a name of its own. It follows
 * from the one secret that a restore leaves alone.
 */
static const char *cookie_name(const struct call *call, char name[COOKIE_NAME_SIZE])
{
	char digest[SECRET_SIZE];

	snprintf(name, COOKIE_NAME_SIZE, "lampwall-%.8s",
		secret_digest(call->api->home->admin_token, digest));
	return name;
}

const char *guard_cookie(const struct call *call)
{
	char name[COOKIE_NAME_SIZE];

	return exchange_cookie(call->exchange, cookie_name(call, name));
}

void guard_set_cookie(struct call *call, const char *cookie)
{
	char name[COOKIE_NAME_SIZE];
	char *header = xasprintf("%s=%s; Path=/; Max-Age=%d; HttpOnly; SameSite=Strict%s",
		cookie_name(call, name), cookie, cookie[0] ? SESSION_DAYS * 86400 : 0,
		exchange_is_secure(call->exchange) ? "; Secure" : "");

	exchange_add_header(call->exchange, "Set-Cookie", header);
	free(header);
}

static bool only_reads(const char *method)
{
	return strcmp(method, "GET") == 0 || strcmp(method, "HEAD") == 0;
}

enum role guard_role(const struct route *route)
{
	if (route->access == ACCESS_ADMIN || kinds[route->kind]->for_admins)
		return ROLE_ADMIN;
	return route->access == ACCESS_VIEWER || only_reads(route->method) ? ROLE_VIEWER
									   : ROLE_EDITOR;
}

static bool identify_bearer(struct call *call, const struct show *show, const char *header)
{
	const char *start = header + strspn(header, " ");
	char *token = xasprintf("%.*s", (int)strcspn(start, " \t\r"), start);
	bool known = identity_by_token(show, call->api->home->admin_token, token, &call->identity);

	free(token);
	return known ||
		error_set(&call->err, ERROR_UNAUTHORIZED,
			"The token is wrong or revoked. Use the one in admin.token in the server's data "
			"directory, or ask an admin for another.");
}

static bool identify(struct call *call, const struct show *show)
{
	const char *header = exchange_header(call->exchange, "Authorization");
	const char *cookie = guard_cookie(call);

	if (header && strncasecmp(header, "Bearer ", 7) == 0)
		return identify_bearer(call, show, header + 7);
	if (!cookie)
		return error_set(&call->err, ERROR_UNAUTHORIZED,
			"This needs a token. Send \"Authorization: Bearer TOKEN\", with the token from "
			"admin.token in the server's data directory.");
	if (!identity_by_session(show, call->api->home->admin_token, cookie, clock_calendar_us(),
		    &call->identity) ||
		reset_is_waiting(call->api->home->directory, &call->identity))
		return error_set(
			&call->err, ERROR_UNAUTHORIZED, "The session has ended. Sign in again.");
	return only_reads(exchange_method(call->exchange)) || guard_check_origin(call);
}

/* Another site's page cannot add a header without asking first, and this one is never allowed. */
bool guard_check_origin(struct call *call)
{
	return exchange_header(call->exchange, "X-Requested-With") ||
		error_set(&call->err, ERROR_FORBIDDEN,
			"This may be a forged request. With a session, send the header \"X-Requested-With: lampwall\".");
}

bool guard_admit(struct call *call)
{
	const struct route *route = call->route;

	if (route && route->access == ACCESS_PUBLIC)
		return true;

	const struct snapshot *snapshot = control_snapshot(call->api->control);
	bool known = identify(call, snapshot->show);

	snapshot_release(snapshot);
	return known &&
		(!route || call->identity.role >= guard_role(route) ||
			error_set(&call->err, ERROR_FORBIDDEN,
				"This needs the role %s, and \"%s\" has the role %s. Ask an admin.",
				role_names[guard_role(route)], call->identity.name,
				role_names[call->identity.role]));
}
