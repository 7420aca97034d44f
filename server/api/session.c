/* Signing in and out. */
#include "proto/base/log.h"
#include "server/api/guard.h"
#include "server/api/handlers.h"
#include "server/control/accounts.h"
#include "server/control/reset.h"

struct credentials {
	const char *name, *password, *token;
};

static bool reply_identity(struct call *call, int status)
{
	return reply_json(call, status,
		json_pack("{ss ss ss}", "kind", kinds[call->identity.kind]->noun, "name",
			call->identity.name, "role", role_names[call->identity.role]));
}

static bool recognise(struct call *call, struct credentials given)
{
	const struct api *api = call->api;
	struct error err;

	if (given.name && !reset_apply(api->home->directory, api->control, given.name, &err))
		log_error("A password that was reset cannot be saved: %s", err.message);

	const struct snapshot *snapshot = control_snapshot(api->control);
	const struct account *user = show_find_user(snapshot->show, given.name);
	bool known = given.token ? identity_by_token(snapshot->show, api->home->admin_token,
					   given.token, &call->identity)
				 : password_matches(given.password, user ? user->hash : NULL);

	if (known && user)
		call->identity = identity_of(user);
	snapshot_release(snapshot);
	return known;
}

/* One at a time, which bounds both Argon2's memory and the guesses of many connections. */
static bool check_credentials(struct call *call, struct credentials given, enum error_code if_wrong)
{
	struct gate *gate = call->api->gate;
	struct in6_addr client = exchange_client(call->exchange);
	char address[ADDRESS_SIZE];

	host_format(&client, address);
	pthread_mutex_lock(&gate->mutex);

	int64_t wait_ns = throttle_wait_ns(&gate->throttle, address, clock_monotonic_ns());
	bool known = !wait_ns && recognise(call, given);

	if (!wait_ns && !known)
		throttle_fail(&gate->throttle, address, clock_monotonic_ns());
	pthread_mutex_unlock(&gate->mutex);

	if (wait_ns) {
		call->retry_after_s = (int)(wait_ns / NS_PER_S) + 1;
		return error_set(&call->err, ERROR_THROTTLED,
			"There have been too many wrong tries. Wait %d s.", call->retry_after_s);
	}
	if (known)
		return true;
	/* Not the name: people type passwords there by mistake. */
	log_warn("A sign-in from %s failed.", address);
	return error_set(&call->err, if_wrong, "%s",
		given.token
			? "The token is wrong or revoked. Use the one in admin.token in the server's data directory."
			: "The name or the password is wrong. Try again, or ask an admin to set a new password.");
}

static bool open_session(struct call *call, int status)
{
	char cookie[SECRET_SIZE];

	if (!operation_open_session(call->api->control, &call->identity, cookie, &call->err))
		return false;
	reply_identity(call, status);
	guard_set_cookie(call, cookie);
	return true;
}

bool handle_session_open(struct call *call)
{
	struct credentials given;

	if (!guard_check_origin(call) ||
		!secret_field(call->body, "name", &given.name, &call->err) ||
		!secret_field(call->body, "password", &given.password, &call->err) ||
		!secret_field(call->body, "token", &given.token, &call->err))
		return false;
	if (given.token ? json_object_size(call->body) != 1
			: !given.name || !given.password || json_object_size(call->body) != 2)
		return error_set(&call->err, ERROR_INVALID,
			"Send name and password, or token, and nothing else.");
	return check_credentials(call, given, ERROR_UNAUTHORIZED) && open_session(call, 201);
}

bool handle_session_get(struct call *call)
{
	return reply_identity(call, 200);
}

bool handle_session_close(struct call *call)
{
	if (guard_cookie(call) &&
		!operation_close_session(call->api->control, guard_cookie(call), &call->err))
		return false;
	reply_nothing(call);
	guard_set_cookie(call, "");
	return true;
}

/* A new password ends all of the user's sessions, so this one is opened again. */
bool handle_session_password(struct call *call)
{
	struct identity self = call->identity;
	struct credentials given = { .name = self.name };
	const char *password;
	struct outcome outcome;

	if (self.kind != KIND_USER)
		return error_set(&call->err, ERROR_CONFLICT,
			"A token has no password. Sign in as a user, or PATCH the user.");
	if (!secret_field(call->body, "old_password", &given.password, &call->err) ||
		!secret_field(call->body, "password", &password, &call->err))
		return false;
	if (!given.password || !password || json_object_size(call->body) != 2)
		return error_set(&call->err, ERROR_INVALID,
			"Send old_password and password, and nothing else.");

	json_t *change = json_pack("{ss}", "password", password);
	bool ok = check_credentials(call, given, ERROR_FORBIDDEN) &&
		operation_put_user(
			call->api->control, self.name, change, true, &outcome, &call->err);

	json_decref(change);
	if (!ok)
		return false;
	call->identity = identity_of((const struct account *)outcome.resource);
	resource_release(outcome.resource);
	return open_session(call, 200);
}
