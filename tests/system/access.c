/* Roles, tokens, sessions, and the record of who changed what. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/os/file.h"
#include "server/api/call.h"
#include "tests/support/folder.h"
#include "tests/system/wire.h"

#define FROM_OUR_PAGE "X-Requested-With: lampwall"
#define NOBODY (-1)

static const char *new_token(const char *role)
{
	json_t *token = call("PUT", text_of("/tokens/%s", role), text_of("{'role': '%s'}", role));

	return json_string_value(json_object_get(token, "token"));
}

static const char *bearing(const char *token)
{
	return text_of("Authorization: Bearer %s", token);
}

static const struct reply *try_password(const char *name, const char *password)
{
	return request_with(FROM_OUR_PAGE, "POST", "/session",
		text_of("{'name': '%s', 'password': '%s'}", name, password));
}

/* The header lines that a browser would then send. */
static const char *session_of(const struct reply *reply)
{
	const char *cookie = reply_header(reply, "Set-Cookie");

	return text_of("Cookie: %.*s\n" FROM_OUR_PAGE, (int)strcspn(cookie, ";"), cookie);
}

/* The policy, written out apart from the route table. The first row that fits decides. */
static const struct policy {
	const char *method, *start, *end;
	int role;
} policies[] = {
	{ "GET", "/health", "", NOBODY },
	{ "GET", "/openapi.json", "", NOBODY },
	{ "POST", "/session", "/session", NOBODY },
	{ "", "/session", "", ROLE_VIEWER },
	{ "", "/users", "", ROLE_ADMIN },
	{ "", "/tokens", "", ROLE_ADMIN },
	{ "", "/changes", "", ROLE_ADMIN },
	{ "", "/join", "", ROLE_ADMIN },
	{ "", "/backup", "", ROLE_ADMIN },
	{ "", "/restore", "", ROLE_ADMIN },
	{ "DELETE", "/nodes", "", ROLE_ADMIN },
	{ "POST", "", "/preview.png", ROLE_VIEWER },
	{ "POST", "/bitmap/table", "", ROLE_VIEWER },
	{ "POST", "/nodes", "/revoke", ROLE_ADMIN },
	{ "GET", "", "", ROLE_VIEWER },
	{ "POST", "/inputs", "/frames", ROLE_EDITOR },
	{ "", "/inputs", "", ROLE_ADMIN },
	{ "", "", "", ROLE_EDITOR },
};

static bool fits(const struct policy *policy, const struct route *route)
{
	size_t length = strlen(route->path), tail = strlen(policy->end);

	return (!policy->method[0] || strcmp(policy->method, route->method) == 0) &&
		strncmp(route->path, policy->start, strlen(policy->start)) == 0 && length >= tail &&
		strcmp(route->path + length - tail, policy->end) == 0;
}

/* An unknown parameter stops a call just after the role is checked, so nothing is changed. */
static void every_route_admits_the_roles_that_it_should(void **state)
{
	rig_start();

	const struct {
		const char *header;
		int role;
	} callers[] = {
		{ NULL, NOBODY },
		{ bearing("wrong"), NOBODY },
		{ bearing(""), NOBODY },
		{ bearing(new_token("viewer")), ROLE_VIEWER },
		{ bearing(new_token("editor")), ROLE_EDITOR },
		{ bearing(new_token("admin")), ROLE_ADMIN },
	};

	for (const struct route *route = routes; route->path; route++) {
		const struct policy *policy = policies;

		while (!fits(policy, route))
			policy++;
		for (size_t i = 0; i < ARRAY_LEN(callers); i++) {
			long refusal = callers[i].role == NOBODY ? 401 : 403;
			long status = request_with(callers[i].header, route->method,
				text_of("%s?unknown", route->path), NULL)
					      ->status;

			if (status != (callers[i].role >= policy->role ? 422 : refusal))
				fail_now("%s %s gave caller %zu %ld", route->method, route->path, i,
					status);
		}
	}
	assert_contains(request_with(NULL, "GET", "/nowhere", NULL)->detail, "admin.token");
	assert_int_equal(request_with(NULL, "GET", "/health", NULL)->status, 200);
	assert_contains(reply_header(fetch("GET", "/", NULL, (struct bytes){ 0 }), "Content-Type"),
		"text/html");
}

static void a_token_is_shown_once_and_can_be_revoked(void **state)
{
	rig_start();

	const char *header = bearing(new_token("viewer"));
	const char *session = session_of(request_with(
		FROM_OUR_PAGE, "POST", "/session", text_of("{'token': '%s'}", header + 22)));

	assert_null(json_object_get(call("PUT", "/tokens/viewer", "{'role': 'editor'}"), "token"));
	assert_int_equal(json_object_size(call("GET", "/tokens/viewer", NULL)), 3);
	assert_json_has(request_with(header, "GET", "/session", NULL)->json,
		"{'kind': 'token', 'name': 'viewer', 'role': 'editor'}");
	assert_int_equal(request_with(session, "GET", "/walls", NULL)->status, 200);
	call("DELETE", "/tokens/viewer", NULL);
	assert_int_equal(request_with(header, "GET", "/walls", NULL)->status, 401);
	assert_int_equal(request_with(session, "GET", "/walls", NULL)->status, 401);
}

static void a_session_lasts_until_sign_out_or_a_new_password(void **state)
{
	rig_start();
	assert_contains(
		request("PUT", "/users/shop", "{'role': 'editor'}")->detail, "password is missing");
	assert_contains(request("PUT", "/users/shop", "{'password': 'รหัสผ่านยาว'}")->detail,
		"role is missing");
	assert_contains(
		request("PUT", "/users/shop", "{'role': 'editor', 'password': 'short'}")->detail,
		"has 5 characters");
	call("PUT", "/users/shop", "{'role': 'editor', 'password': 'รหัสผ่านยาว'}");

	const struct reply *signed_in = try_password("shop", "รหัสผ่านยาว");
	const char *first = session_of(signed_in),
		   *second = session_of(try_password("shop", "รหัสผ่านยาว"));

	assert_contains(reply_header(signed_in, "Set-Cookie"), "HttpOnly; SameSite=Strict");
	rig_stop(&rig.server, SIGKILL);
	rig_start();
	assert_json_has(request_with(first, "GET", "/session", NULL)->json,
		"{'name': 'shop', 'role': 'editor'}");
	assert_int_equal(request_with(first, "POST", "/session/password",
				 "{'old_password': 'no', 'password': 'a new one'}")
				 ->status,
		403);

	const char *third = session_of(request_with(first, "POST", "/session/password",
		"{'old_password': 'รหัสผ่านยาว', 'password': 'a new one'}"));

	assert_int_equal(request_with(second, "GET", "/walls", NULL)->status, 401);
	assert_int_equal(request_with(third, "DELETE", "/session", NULL)->status, 204);
	assert_int_equal(request_with(third, "GET", "/walls", NULL)->status, 401);
}

static void a_cookie_alone_changes_nothing(void **state)
{
	rig_start();

	const char *body = text_of("{'token': '%s'}", rig.token);
	const char *session = session_of(request_with(FROM_OUR_PAGE, "POST", "/session", body));
	const char *cookie = text_of("%.*s", (int)strcspn(session, "\n"), session);

	assert_int_equal(request_with(NULL, "POST", "/session", body)->status, 403);
	assert_contains(
		request_with(cookie, "PUT", "/playlists/p", "{'items': []}")->detail, "forged");
	assert_int_equal(request_with(cookie, "GET", "/playlists/p", NULL)->status, 404);
	assert_int_equal(
		request_with(session, "PUT", "/playlists/p", "{'items': []}")->status, 201);
}

static void guessing_is_slowed(void **state)
{
	int refused = 0;

	rig_start();
	call("PUT", "/users/shop", "{'role': 'viewer', 'password': 'the right one'}");
	assert_string_equal(
		try_password("nobody", "guess")->detail, try_password("shop", "guess")->detail);

	const struct reply *reply;

	while ((reply = try_password("shop", "guess"))->status == 401 && refused < 12)
		refused++;
	assert_contains(reply->detail, text_of("Wait %s s", reply_header(reply, "Retry-After")));
	assert_in_range(refused, 3, 11);
	AWAIT(try_password("shop", "the right one")->status == 201);
}

static void a_password_may_be_spelt_either_way(void **state)
{
	rig_start();
	call("PUT", "/users/shop", "{'role': 'viewer', 'password': 'caf\\u00e9 \\u0e17\\u0e33 1'}");
	assert_int_equal(try_password("shop", "cafe\\u0301 \\u0e17\\u0e4d\\u0e32 1")->status, 201);
	assert_int_equal(try_password("shop", "cafe \\u0e17\\u0e33 1")->status, 401);
}

static void a_token_revoked_during_a_call_changes_nothing(void **state)
{
	rig_start();

	int wire = wire_open("127.0.0.1",
		text_of("PUT /api/v1/media/m HTTP/1.0\r\n%s\r\nContent-Length: 14\r\n\r\nP6 1 1 255\n",
			bearing(new_token("editor"))));

	AWAIT(folder_count(scratch_path("data/files")) == 1);
	call("DELETE", "/tokens/editor", NULL);
	assert_int_equal(write(wire, "abc", 3), 3);
	assert_int_equal(wire_end(wire, NULL), 401);
	assert_int_equal(request("GET", "/media/m", NULL)->status, 404);
}

/* Gives the line that the command printed. */
static const char *reset_password(const char *user, int status)
{
	static struct child shell;

	CHILD_START(&shell, "LAMPWALL_SERVER", "--data", scratch_path("data"), "--reset-password",
		user);
	assert_int_equal(child_finish(&shell, 0), status);
	return text_of("%.*s", (int)strcspn(child_output(&shell), "\n"), shell.output);
}

static void a_lost_password_is_reset_from_the_shell(void **state)
{
	assert_contains(reset_password("boss", 1), "Check the path");
	rig_start();
	assert_contains(reset_password("boss", 1), "admin.token");
	call("PUT", "/users/boss", "{'role': 'admin', 'password': 'forgotten'}");
	assert_contains(reset_password("bos", 1), "one of these: \"boss\"");

	const char *session = session_of(try_password("boss", "forgotten"));
	const char *first = reset_password("boss", 0);

	assert_int_equal(request_with(session, "GET", "/walls", NULL)->status, 401);
	assert_int_equal(try_password("boss", "forgotten")->status, 401);
	assert_json_has(try_password("boss", first)->json, "{'role': 'admin'}");
	assert_json_has(call("GET", "/changes?limit=1", NULL),
		"{'items': [{'author': 'shell', 'name': 'boss'}]}");

	rig_stop(&rig.server, SIGKILL);

	const char *second = reset_password("boss", 0);

	rig_start();
	assert_int_equal(try_password("boss", first)->status, 401);
	assert_int_equal(try_password("boss", second)->status, 201);

	const char *unused = reset_password("boss", 0);

	call("PATCH", "/users/boss", "{'password': 'set since then'}");
	assert_int_equal(try_password("boss", unused)->status, 401);
	assert_int_equal(try_password("boss", "set since then")->status, 201);
}

/* As a header, a parameter and a body, whole or broken, where it belongs and where it does not. */
static void misplace(const char *secret)
{
	const char *admin = bearing(rig.token);

	request_with(bearing(secret), "GET", "/nowhere", NULL);
	request_with(text_of("Authorization: Basic %s\nCookie: a=%s", secret, secret), "GET",
		"/walls", NULL);
	request_with(admin, "GET", path_of("/walls?token=%s", secret), NULL);
	request_with(admin, "PUT", "/users/shop", text_of("{'password': '%s", secret));
	request_with(admin, "PUT", "/users/shop", text_of("{'role': '%s'}", secret));
	request_with(admin, "POST", "/restore", secret);
	request_with(admin, "PUT", "/media/m", secret);
	request_with(FROM_OUR_PAGE, "POST", "/session", text_of("{'token': '%s!'}", secret));
	try_password(secret, secret);
	wire_end(wire_open("127.0.0.1", text_of("GET /%s HTTP/9\r\n\r\n", secret)), NULL);
}

static void no_secret_reaches_a_log(void **state)
{
	rig_start();
	call("PUT", "/users/shop", "{'role': 'admin', 'password': 'marmalade-sky'}");

	const char *session = session_of(try_password("shop", "marmalade-sky"));
	const char *key = json_string_value(
		json_object_get(request_with(session, "GET", "/join", NULL)->json, "key"));
	const char *reset = reset_password("shop", 0);
	const char *secrets[] = { "marmalade-sky", reset, new_token("editor"), rig.token,
		text_of("%.64s", strchr(session, '=') + 1),
		text_of("%.20s", key + strlen(key) - 30) };
	char *near = (char *)text_of("%s", key);

	assert_int_equal(try_password("shop", reset)->status, 201);
	rig_node("good", "hub75");
	near[strlen(near) - 5] = near[strlen(near) - 5] == 'a' ? 'b' : 'a';
	rig.join_key = scratch_file("near.key", near, strlen(near));
	child_await_output(rig_launch_node("bad", "bad", "hub75"), "join key");
	for (size_t i = 0; i < ARRAY_LEN(secrets); i++)
		misplace(secrets[i]);
	rig_stop(&rig.server, SIGTERM);
	assert_contains(child_output(&rig.server), "sign-in");
	assert_true(strlen(rig.server.output) < sizeof rig.server.output - 1);
	for (size_t i = 0; i < ARRAY_LEN(secrets); i++) {
		assert_null(strstr(rig.server.output, secrets[i]));
		assert_null(strstr(child_output(&rig.nodes[0]), secrets[i]));
		assert_null(strstr(child_output(&rig.nodes[1]), secrets[i]));
	}
}

static void no_secret_is_stored_or_logged(void **state)
{
	struct error err;
	size_t size;

	rig_start();
	call("PUT", "/users/shop", "{'role': 'viewer', 'password': 'marmalade sky'}");
	try_password("marmalade sky", "shop");
	assert_null(strstr(request("PUT", "/users/shop", "{'password': ['marmalade sky']}")->detail,
		"marmalade"));

	const char *cookie = strchr(session_of(try_password("shop", "marmalade sky")), '=') + 1;
	const char *secrets[] = { "marmalade sky", new_token("editor"), rig.token,
		text_of("%.64s", cookie) };

	rig_stop(&rig.server, SIGTERM);

	char *database = file_read(scratch_path("data/lampwall.db"), 1 << 24, &size, &err);

	assert_ok(database, &err);
	assert_non_null(memmem(database, size, "$argon2id$", 10));
	for (size_t i = 0; i < ARRAY_LEN(secrets); i++) {
		assert_null(memmem(database, size, secrets[i], strlen(secrets[i])));
		assert_null(strstr(child_output(&rig.server), secrets[i]));
	}
	free(database);
}

static void changes_are_recorded_with_their_authors(void **state)
{
	rig_start();

	const char *editor = bearing(new_token("editor"));

	assert_int_equal(request("PUT", "/tokens/admin.token", "{'role': 'editor'}")->status, 409);
	request_with(editor, "PUT", "/walls/w", "{'width': 8, 'height': 8}");
	request_with(editor, "PATCH", "/walls/w", "{'width': 0}");
	request_with(editor, "PATCH", "/walls/w", "{'frozen': true}");
	call("DELETE", "/walls/w", NULL);
	assert_json_has(call("GET", "/changes?limit=2", NULL),
		"{'next': 3, 'items': [{'author': 'token:admin.token', 'action': 'deleted', "
		"'kind': 'wall', 'name': 'w'},"
		" {'author': 'token:editor', 'action': 'changed'}]}");
	assert_json_has(call("GET", "/changes?after=3", NULL),
		"{'next': null, 'items': [{'action': 'created'}, {'kind': 'token'}]}");
}

static void the_join_key_from_the_api_admits_a_node(void **state)
{
	rig_start();

	json_t *join = call("GET", "/join", NULL);
	const char *key = json_string_value(json_object_get(join, "key"));

	assert_json_has(join, text_of("{'link': '%s'}", rig.link));
	rig.join_key = scratch_file("copied.key", key, strlen(key));
	rig_node("a", "hub75");
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(every_route_admits_the_roles_that_it_should);
	TEST(a_token_is_shown_once_and_can_be_revoked);
	TEST(a_session_lasts_until_sign_out_or_a_new_password);
	TEST(a_cookie_alone_changes_nothing);
	TEST(guessing_is_slowed);
	TEST(a_password_may_be_spelt_either_way);
	TEST(a_token_revoked_during_a_call_changes_nothing);
	TEST(a_lost_password_is_reset_from_the_shell);
	TEST(no_secret_reaches_a_log);
	TEST(no_secret_is_stored_or_logged);
	TEST(changes_are_recorded_with_their_authors);
	TEST(the_join_key_from_the_api_admits_a_node);
	return tests_run();
}
