#include "proto/base/text.h"

#include <string.h>

#include "tests/support/test.h"

static const struct naming {
	const char *name, *text, *complaint;
} namings[] = {
	{ "Thai", "ป้ายหน้าร้าน", NULL },
	{ "Persian with a non-joiner", "تابلو\u200cها", NULL },
	{ "quotes and markup", "<b>'a' \"b\" %s;", NULL },
	{ "empty", "", "has 0 characters" },
	{ "a path", "a/b", "read as a path" },
	{ "the parent", "..", "read as a path" },
	{ "a line break", "a\nb", "U+000A" },
	{ "a trailing space", "a ", "ends with a space" },
	{ "Latin-1", "caf\xe9", "\"caf?\" is not UTF-8" },
	{ "an overlong slash", "\xc0\xaf", "not UTF-8" },
	{ "a surrogate", "\xed\xa0\x80", "not UTF-8" },
};

static void check_naming(void **state)
{
	const struct naming *row = *state;
	struct error err;

	assert_int_equal(name_check(row->text, &err), !row->complaint);
	if (row->complaint)
		assert_contains(err.message, row->complaint);
}

static void an_error_cut_inside_a_character_is_still_utf8(void **state)
{
	struct error err = { 0 };

	for (int i = 0; i < 300; i++)
		error_prepend(&err, "ก");
	assert_int_equal(strlen(err.message), sizeof err.message - 1);
	assert_true(text_is_valid(err.message));
}

int main(void)
{
	TEST_ROWS(check_naming, namings);
	TEST(an_error_cut_inside_a_character_is_still_utf8);
	return tests_run();
}
