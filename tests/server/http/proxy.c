#include "server/http/proxy.h"

#include "tests/support/test.h"

static const struct row {
	const char *name, *peer, *forwarded_for, *want;
} rows[] = {
	{ "a stranger's word is nothing", "192.0.2.9", "198.51.100.1", "192.0.2.9" },
	{ "a proxy names its client", "10.0.0.1", "198.51.100.1", "198.51.100.1" },
	{ "a proxy that names nobody", "10.0.0.1", NULL, "10.0.0.1" },
	{ "what the client sent is passed over", "10.0.0.1", "10.0.0.2, 192.0.2.9", "192.0.2.9" },
	{ "two proxies", "::1", "203.0.113.5,192.0.2.9 , 10.0.0.7", "192.0.2.9" },
	{ "proxies alone", "10.0.0.1", "10.0.0.3, 10.0.0.2", "10.0.0.3" },
	{ "IPv4 on an IPv6 socket", "::ffff:10.0.0.1", "2001:db8::1", "2001:db8::1" },
	{ "with a port", "10.0.0.1", "192.0.2.9:50123", "192.0.2.9" },
	{ "IPv6 with a port", "10.0.0.1", "[2001:db8::1]:50123", "2001:db8::1" },
	{ "with an interface", "10.0.0.1", "fe80::1%eth0", "fe80::1" },
	{ "a word that is no address", "10.0.0.1", "192.0.2.9, unknown", "10.0.0.1" },
	{ "an empty hop", "10.0.0.1", "192.0.2.9, ", "10.0.0.1" },
	{ "an empty header", "10.0.0.1", "", "10.0.0.1" },
};

static struct in6_addr host(const char *text)
{
	struct in6_addr parsed;

	assert_true(host_parse(text, &parsed));
	return parsed;
}

static struct proxies usual_proxies(void)
{
	struct proxies proxies;
	struct error err;

	assert_ok(proxies_parse(
			  &proxies, &(struct setting_list){ { "10.0.0.0/24", "::1" }, 2 }, &err),
		&err);
	return proxies;
}

static void finds_client(void **state)
{
	const struct row *row = *state;
	struct proxies proxies = usual_proxies();
	struct in6_addr got = proxies_find_client(&proxies, host(row->peer), row->forwarded_for);
	char text[ADDRESS_SIZE];

	assert_string_equal(host_format(&got, text), row->want);
}

static void the_scheme_is_taken_from_those_named_or_else_this_machine(void **state)
{
	struct proxies named = usual_proxies(), none = { 0 };

	assert_true(proxies_trust_scheme(&named, host("10.0.0.1")));
	assert_false(proxies_trust_scheme(&named, host("127.0.0.1")));
	assert_true(proxies_trust_scheme(&none, host("127.0.0.1")));
	assert_true(proxies_trust_scheme(&none, host("::1")));
	assert_false(proxies_trust_scheme(&none, host("10.0.0.1")));
}

static void a_name_is_refused(void **state)
{
	struct proxies proxies;
	struct error err;

	assert_false(proxies_parse(&proxies, &(struct setting_list){ { "localhost" }, 1 }, &err));
	assert_contains(err.message, "trusted-proxy is \"localhost\". Use one numeric address");
}

int main(void)
{
	TEST_ROWS(finds_client, rows);
	TEST(the_scheme_is_taken_from_those_named_or_else_this_machine);
	TEST(a_name_is_refused);
	return tests_run();
}
