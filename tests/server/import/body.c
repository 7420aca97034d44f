#include "server/import/body.h"

#include "tests/support/test.h"

static const struct row {
	const char *name;
	struct bytes body;
	const char *complaint;
} rows[] = {
	{ "UTF-8", BYTES("\"ก\""), NULL },
	{ "UTF-8 with a mark", BYTES("\xef\xbb\xbf\"ก\"\r\n"), NULL },
	{ "UTF-16 from PowerShell", BYTES("\xff\xfe\"\0\x01\x0e\"\0"), NULL },
	{ "UTF-16, big-endian with no mark", BYTES("\0\"\x0e\x01\0\""), NULL },
	{ "a Thai code page", BYTES("\"\xa1\""), "Save it as UTF-8" },
	{ "half a UTF-16 character", BYTES("\xff\xfe\"\0\x01"), "Send JSON as UTF-8" },
	{ "a NUL in text", BYTES("\"\\u0000\""), "text holds \\u0000" },
	{ "a mark alone", BYTES("\xef\xbb\xbf"), "The body is empty" },
};

static void check_row(void **state)
{
	const struct row *row = *state;
	struct error err;
	json_t *value = body_parse(row->body, &err);

	if (row->complaint) {
		assert_null(value);
		assert_contains(err.message, row->complaint);
		return;
	}
	assert_ok(value, &err);
	assert_string_equal(json_string_value(value), "ก");
	json_decref(value);
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	return tests_run();
}
