#include "server/http/cors.h"

#include "tests/support/test.h"

static const struct row {
	const char *name, *given;
	const char *same, *other; /* as browsers send them; with no `same`, it is refused */
} rows[] = {
	{ "plain", "https://till.example", "https://till.example", "http://till.example" },
	{ "no prefix", "https://till.example", "https://till.example", "https://till.example.org" },
	{ "as copied", "HTTPS://Till.Example/", "https://till.example", "null" },
	{ "the usual port", "https://till.example:443", "https://till.example", "" },
	{ "another's usual port", "https://a.example:80", "https://a.example:80",
		"https://a.example" },
	{ "a port", "http://192.168.1.20:3000", "http://192.168.1.20:3000", "http://192.168.1.20" },
	{ "IPv6", "http://[::1]:80", "http://[::1]", "http://[::2]" },
	{ "an app's scheme", "capacitor://localhost", "capacitor://localhost", "http://localhost" },
	{ "any", "*", "https://till.example", NULL },
	{ "no scheme", .given = "till.example" },
	{ "a path", .given = "https://till.example/app" },
	{ "a wildcard", .given = "https://*.example" },
	{ "two at once", .given = "https://a.example, https://b.example" },
	{ "every sandboxed page", .given = "null" },
	{ "a line break", .given = "https://a.example\nX: y" },
	{ "empty", .given = "" },
};

static void check_row(void **state)
{
	const struct row *row = *state;
	struct origins origins;
	struct error err;
	bool parsed = origins_parse(&origins, &(struct setting_list){ { row->given }, 1 }, &err);

	if (!row->same) {
		assert_false(parsed);
		assert_contains(err.message, "Use one scheme and host");
		return;
	}
	assert_ok(parsed, &err);
	assert_non_null(origins_match(&origins, row->same));
	assert_null(origins_match(&origins, row->other));
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	return tests_run();
}
