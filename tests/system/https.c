/* HTTPS, with certificates that openssl makes here. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/folder.h"
#include "tests/system/client.h"

#define FOR_LOOPBACK "-nodes -days 2 -subj /CN=sign -addext subjectAltName=IP:127.0.0.1"
#define CURVE "ec -pkeyopt ec_paramgen_curve:P-256"

static void make_pair(const char *name, const char *type)
{
	scratch_run(text_of("openssl req -x509 -newkey %s " FOR_LOOPBACK
			    " -keyout %s.key -out %s.crt 2>/dev/null",
		type, name, name));
}

static void start(const char *certificate, const char *key, const char *trusted)
{
	rig.trusted = scratch_path("%s", trusted);
	rig_start_with(text_of("tls-cert = %s\ntls-key = %s\n", scratch_path("%s", certificate),
		scratch_path("%s", key)));
}

static const char *cookie_from(const char *headers)
{
	return reply_header(
		request_with(headers, "POST", "/session", text_of("{'token': '%s'}", rig.token)),
		"Set-Cookie");
}

static void the_cookie_is_secure_only_over_https(void **state)
{
	rig_start();
	assert_null(strstr(cookie_from("X-Requested-With: a"), "Secure"));
	assert_contains(cookie_from("X-Requested-With: a\nX-Forwarded-Proto: https"), "; Secure");
	rig_teardown(state);
	make_pair("a", "rsa:2048");
	start("a.crt", "a.key", "a.crt");
	assert_contains(cookie_from("X-Requested-With: a"), "; Secure");
}

static void a_chain_and_its_key_may_share_a_file_from_windows(void **state)
{
	make_pair("root", CURVE);
	scratch_run("openssl req -x509 -newkey " CURVE " -nodes -subj /CN=middle -CA root.crt "
		    "-CAkey root.key -keyout middle.key -out middle.crt 2>/dev/null");
	make_pair("a", CURVE " -CA middle.crt -CAkey middle.key -subj /CN=leaf");
	scratch_run(
		"{ printf '\\357\\273\\277'; cat a.key a.crt middle.crt; } | sed 's/$/\\r/' >all");
	start("all", "all", "root.crt");
	call("GET", "/walls", NULL);
}

/* The old version is offered in earnest, so it is the server that declines. */
static void tls_is_at_least_1_2(void **state)
{
	make_pair("a", CURVE);
	start("a.crt", "a.key", "a.crt");

	const char *connect = text_of(
		"openssl s_client -connect %s -cipher DEFAULT@SECLEVEL=0 -msg </dev/null >log 2>&1",
		rig.http);

	scratch_run(text_of("%s -tls1_3 && %s -tls1_2", connect, connect));
	scratch_run(text_of("! %s -tls1_1 && grep -q ClientHello log", connect));
}

static void a_renewed_certificate_is_used_once_it_is_whole(void **state)
{
	make_pair("old", CURVE);
	make_pair("new", CURVE);
	scratch_run("cp old.crt live.crt; cp old.key live.key");
	start("live.crt", "live.key", "old.crt");
	scratch_run("cp new.crt live.crt");
	call("GET", "/walls", NULL);
	call("GET", "/walls", NULL);

	const char *complaint = strstr(child_output(&rig.server), "does not go with");

	assert_non_null(complaint);
	assert_null(strstr(complaint + 1, "does not go with"));
	scratch_run("ln -sf new.key live.key");
	rig.trusted = scratch_path("new.crt");
	call("GET", "/walls", NULL);
	scratch_run("rm live.key live.crt");
	call("GET", "/walls", NULL);
}

static const struct row {
	const char *name, *spoil, *complaint;
} rows[] = {
	{ "a missing key", "rm a.key", "tls-key: Cannot read" },
	{ "a missing certificate", "rm a.crt", "a.crt: No such file" },
	{ "a key that cannot be read", "rm a.key; mkdir a.key", "Name a file" },
	{ "another's key", "cp b.key a.key", "does not go with" },
	{ "the two swapped", "mv a.key x; mv a.crt a.key; mv x a.crt", "holds no certificate" },
	{ "a certificate for a key", "cp a.crt a.key", "holds no private key" },
	{ "an empty key", ": >a.key", "holds no private key" },
	{ "half a certificate", "truncate -s 300 a.crt", "holds no certificate" },
	{ "DER", "openssl x509 -in b.crt -outform DER -out a.crt", "Give a PEM file" },
	{ "a passphrase", "openssl pkey -in b.key -aes128 -passout pass:abcd -out a.key",
		"has a passphrase" },
};

static void check_refusal(void **state)
{
	const struct row *row = *state;

	make_pair("a", CURVE);
	make_pair("b", CURVE);
	scratch_run(row->spoil);
	CHILD_START(&rig.server, "LAMPWALL_SERVER", "--data", scratch_path("data"), "--http",
		"127.0.0.1:0", "--link", "tcp://127.0.0.1:0", "--tls-cert", scratch_path("a.crt"),
		"--tls-key", scratch_path("a.key"));
	assert_int_equal(child_finish(&rig.server, 0), 1);
	assert_contains(child_output(&rig.server), row->complaint);
}

static void one_flag_needs_the_other(void **state)
{
	CHILD_START(&rig.server, "LAMPWALL_SERVER", "--data", scratch_path("data"), "--http",
		"127.0.0.1:0", "--link", "tcp://127.0.0.1:0", "--tls-cert", scratch_path("a.crt"));
	assert_int_equal(child_finish(&rig.server, 0), 1);
	assert_contains(child_output(&rig.server), "--tls-key is missing");
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(the_cookie_is_secure_only_over_https);
	TEST(a_chain_and_its_key_may_share_a_file_from_windows);
	TEST(tls_is_at_least_1_2);
	TEST(a_renewed_certificate_is_used_once_it_is_whole);
	TEST_ROWS(check_refusal, rows);
	TEST(one_flag_needs_the_other);
	return tests_run();
}
