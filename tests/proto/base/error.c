#include <string.h>

#include "proto/base/text.h"
#include "tests/support/test.h"

static void arguments_make_one_object(void **state)
{
	struct error err;

	error_format(&err, ERROR_OUT_OF_RANGE, "No.");
	assert_string_equal(err.args, "");
	error_add_range(&err, 0.1, 31622400000);
	error_add_text(&err, "value", "\"ก\\\n\xff");
	error_add_texts(&err, "choices", (const char *const[]){ "a", "b", NULL });
	assert_string_equal(err.args,
		"{\"min\":0.1,\"max\":31622400000,\"value\":\"\\u0022ก\\u005c\\u000a?\","
		"\"choices\":[\"a\",\"b\"]}");
}

static void an_argument_is_whole_or_absent(void **state)
{
	const size_t frame = strlen("{\"a\":\"\"}");
	char text[1000] = "";

	for (size_t length = 0; length < sizeof text - 1; text[length++] = 'x') {
		struct error err = { 0 };

		error_add_text(&err, "a", text);
		assert_int_equal(
			strlen(err.args), length + frame < sizeof err.args ? length + frame : 0);
	}
}

static void a_pointer_moves_by_whole_steps(void **state)
{
	struct error err = { 0 };
	char key[1000] = "";

	error_point(&err, "/items/%d", 12);
	error_point_into(&err, "a/~b");
	assert_string_equal(err.pointer, "/items/12/a~1~0b");
	assert_false(error_point_from(&err, "/items/1"));
	assert_true(error_point_from(&err, "/items"));
	assert_string_equal(err.pointer, "/12/a~1~0b");
	memset(key, '/', sizeof key - 1);
	error_point_into(&err, key);
	assert_string_equal(err.pointer, "/12/a~1~0b");
}

static void more_words_keep_the_facts(void **state)
{
	struct error err;

	assert_false(error_set_at(&err, ERROR_MISSING, "/a", "Two.") ||
		error_add_number(&err, "line", 3));
	error_prepend(&err, "One. ");
	error_append(&err, " Three.");
	assert_string_equal(err.message, "One. Two. Three.");
	assert_int_equal(err.code, ERROR_MISSING);
	assert_string_equal(err.pointer, "/a");
	assert_string_equal(err.args, "{\"line\":3}");
}

static void a_jailed_child_gives_only_words(void **state)
{
	struct error sent, got;

	memset(&sent, 0xff, sizeof sent);
	got = error_from_untrusted(&sent);
	assert_int_equal(got.code, ERROR_UNSUPPORTED);
	assert_string_equal(got.pointer, "");
	assert_string_equal(got.args, "");
	assert_int_equal(strlen(got.message), sizeof got.message - 1);
	assert_true(text_is_valid(got.message));

	sent.code = ERROR_UNAUTHORIZED;
	assert_int_equal(error_from_untrusted(&sent).code, ERROR_UNSUPPORTED);
	sent.code = ERROR_TOO_LARGE;
	assert_int_equal(error_from_untrusted(&sent).code, ERROR_TOO_LARGE);
}

int main(void)
{
	TEST(arguments_make_one_object);
	TEST(an_argument_is_whole_or_absent);
	TEST(a_pointer_moves_by_whole_steps);
	TEST(more_words_keep_the_facts);
	TEST(a_jailed_child_gives_only_words);
	return tests_run();
}
