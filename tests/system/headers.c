/* The headers of other programs: their cookies, their pages' origins, and proxies. */
#include <string.h>

#include "tests/system/client.h"

#define TILL "https://till.example"
#define ASKING "\nAccess-Control-Request-Method: PUT"

static const struct reply *sign_in(const char *headers, const char *token)
{
	return request_with(text_of("X-Requested-With: a\n%s", headers), "POST", "/session",
		text_of("{'token': '%s'}", token));
}

static const char *new_cookie(void)
{
	const char *header = reply_header(sign_in("", rig.token), "Set-Cookie");

	return text_of("%.*s", (int)strcspn(header, ";"), header);
}

static void other_cookies_do_not_hide_the_session(void **state)
{
	static const char *const strangers[] = { "prefs={\"a\": 1, \"b\": [2]}", "note=two words",
		"open=\"quote", "bare", "=nameless", "", "a=b=c", "path=C:\\x", "ไทย=ป้าย",
		"x=\xff" };

	rig_start();

	const char *ours = new_cookie();

	for (size_t i = 0; i < ARRAY_LEN(strangers); i++) {
		const char *other = strangers[i],
			   *headers[] = {
				   text_of("Cookie: %s; %s", other, ours),
				   text_of("Cookie: %s;%s", ours, other),
				   text_of("Cookie: %s\nCookie: %s", other, ours),
			   };

		for (size_t j = 0; j < ARRAY_LEN(headers); j++)
			if (request_with(headers[j], "GET", "/session", NULL)->status != 200)
				fail_now("Refused: %s", headers[j]);
	}
	assert_int_equal(
		request_with(text_of("Cookie: x%s", ours), "GET", "/session", NULL)->status, 401);
	assert_int_equal(
		request_with(text_of("Cookie: x=%s", ours), "GET", "/session", NULL)->status, 401);
}

static const struct reply *call_from(const char *origin, const char *path)
{
	return request_with(text_of("Origin: %s\nAuthorization: Bearer %s", origin, rig.token),
		"GET", path, NULL);
}

static void assert_shut_out(const char *origin)
{
	const struct reply *reply =
		request_with(text_of("Origin: %s" ASKING, origin), "OPTIONS", "/walls/w", NULL);

	assert_int_equal(reply->status, 403);
	assert_contains(reply->detail, "--allow-origin");
	assert_null(strcasestr(reply->headers, "Access-Control"));
	assert_null(strcasestr(call_from(origin, "/walls")->headers, "Access-Control"));
}

static void no_origin_is_allowed_by_default(void **state)
{
	rig_start();
	assert_shut_out(TILL);
}

static void an_allowed_origin_gets_tokens_and_never_cookies(void **state)
{
	rig_start_with("allow-origin = http://other.example\nallow-origin = " TILL "/\n");

	const struct reply *replies[] = {
		request_with("Origin: " TILL ASKING, "OPTIONS", "/walls/w", NULL),
		call_from(TILL, "/walls"),
		call_from(TILL, "/walls/none"),
		request_with("Origin: " TILL, "GET", "/walls", NULL),
		request_with(text_of("Origin: " TILL "\nCookie: %s", new_cookie()), "POST",
			"/join/rotate", NULL),
	};
	const int statuses[] = { 204, 200, 404, 401, 403 };

	for (size_t i = 0; i < ARRAY_LEN(replies); i++) {
		assert_int_equal(replies[i]->status, statuses[i]);
		assert_string_equal(reply_header(replies[i], "Access-Control-Allow-Origin"), TILL);
		assert_null(strcasestr(replies[i]->headers, "Allow-Credentials"));
	}
	assert_null(strcasestr(replies[0]->headers, "X-Requested-With"));
	assert_shut_out("https://till.example.org");
}

static int sixth_wrong_try(const char *first_five, const char *sixth)
{
	for (int i = 0; i < 5; i++)
		assert_int_equal(sign_in(first_five, "wrong")->status, 401);
	return (int)sign_in(sixth, "wrong")->status;
}

static void a_trusted_proxys_clients_are_told_apart(void **state)
{
	rig_start_with("trusted-proxy = 127.0.0.0/8\n");
	assert_int_equal(sixth_wrong_try("X-Forwarded-For: 192.0.2.1",
				 "X-Forwarded-For: 192.0.2.1\nX-Forwarded-For: 192.0.2.2"),
		401);
	child_await_output(&rig.server, "A sign-in from 192.0.2.2 failed.");
	assert_contains(reply_header(sign_in("X-Forwarded-Proto: https", rig.token), "Set-Cookie"),
		"; Secure");
}

static void nobody_else_is_believed(void **state)
{
	rig_start_with("trusted-proxy = 192.0.2.100\n");
	assert_null(strstr(sign_in("X-Forwarded-Proto: https", rig.token)->headers, "; Secure"));
	assert_int_equal(sign_in("X-Forwarded-For: 192.0.2.1", "wrong")->status, 401);
	child_await_output(&rig.server, "A sign-in from 127.0.0.1 failed.");
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(other_cookies_do_not_hide_the_session);
	TEST(no_origin_is_allowed_by_default);
	TEST(an_allowed_origin_gets_tokens_and_never_cookies);
	TEST(a_trusted_proxys_clients_are_told_apart);
	TEST(nobody_else_is_believed);
	return tests_run();
}
