/* Keys in; the editor's state, and its picture, out. */
#include <string.h>

#include "proto/base/text.h"
#include "proto/os/clock.h"
#include "server/frontends/keyboard/view.h"
#include "tests/support/test.h"

#define PATIENCE_NS (60 * NS_PER_S)

/* In a script of keys, these signs stand for the presses from PRESS_LEFT on. */
static const char signs[] = "<>^$~#@";

static struct editor typed(const char *script)
{
	struct editor editor = { .patience_ns = PATIENCE_NS };

	editor_open(&editor, &(struct wording){ 0 }, 0);
	while (*script) {
		int32_t code = text_next(&script);
		const char *sign = code < 0x80 ? strchr(signs, code) : NULL;

		editor_press(&editor,
			(struct key){
				sign ? PRESS_LEFT + (sign - signs) : PRESS_CHARACTER, code, NULL },
			0);
	}
	return editor;
}

static const struct row {
	const char *name, *script, *text;
	int cursor, cursor_x; /* on 32×16, in Unifont's cells of 8 */
} rows[] = {
	{ "inserting", "ac<b", "abc", 2, 17 },
	{ "the ends hold", "~#<a>>#^<~", "a", 0, 1 },
	{ "a space moves the cursor", "a ", "a ", 2, 17 },
	{ "clearing", "abc<@", "", 0, 1 },
	{ "a long text follows its end", "abcdefgh", "abcdefgh", 8, 31 },
	{ "and its middle", "abcdefgh<<<<", "abcdefgh", 4, 23 },
	{ "and its start", "abcdefgh^", "abcdefgh", 0, 1 },
	{ "a Thai letter and its marks are one step", "ที่นี่<", "ที่นี่", 3, 9 },
	{ "backspace takes one mark", "ที่~", "ที", 2, 9 },
	{ "delete takes them all", "ที่นี่^#", "นี่", 0, 1 },
	{ "Persian starts at the right", "سم^", "سم", 0, 30 },
	{ "Left goes forward in Persian", "سم^<", "سم", 1, 22 },
	{ "long Persian ends at the left", "خوش آمدید", "خوش آمدید", 9, 0 },
	{ "digits in Persian run rightwards", "س۱۲", "س۱۲", 3, 22 },
};

static struct fonts *fonts;

static void check_row(void **state)
{
	const struct row *row = *state;
	struct editor editor = typed(row->script);
	struct image *canvas = image_create(32, 16);
	char text[EDITOR_TEXT_SIZE];

	assert_string_equal(wording_text(&editor.message, text), row->text);
	assert_int_equal(editor.cursor, row->cursor);
	view_draw(&editor, fonts, canvas, 0);
	for (int x = 0; x < canvas->width; x++)
		if ((pixel_at(canvas, x, 8) == 0x00ff00) != (x == row->cursor_x))
			fail_now("Column %d is wrong for a cursor at %d", x, row->cursor_x);
	image_destroy(canvas);
}

static void a_full_message_says_so(void **state)
{
	char script[EDITOR_MAX_CHARS + 2] = "";
	struct editor editor = typed(memset(script, 'x', EDITOR_MAX_CHARS + 1));

	assert_int_equal(editor.message.length, EDITOR_MAX_CHARS);
	assert_string_equal(editor.notice, "Full");
}

static void only_enter_and_another_message_save(void **state)
{
	for (enum press press = PRESS_NOTHING; press <= PRESS_ESCAPE; press++) {
		struct editor editor = typed("a"), idle = { 0 };
		struct key key = { press, 'b', "us" };

		assert_int_equal(editor_press(&editor, key, 0).save,
			press == PRESS_ENTER || press == PRESS_MESSAGE);
		assert_int_equal(editor.editing, press != PRESS_ESCAPE);
		assert_false(editor_press(&idle, key, 0).save);
		assert_int_equal(idle.message.length, 0);
	}
}

static void patience_runs_from_the_last_key(void **state)
{
	struct editor editor = typed("a");

	editor_press(&editor, (struct key){ .press = PRESS_HOME }, 7);
	assert_int_equal(editor_wait(&editor, PATIENCE_NS + 6), PATIENCE_NS + 7);
	assert_true(editor.editing);
	assert_int_equal(editor_wait(&editor, PATIENCE_NS + 7), INT64_MAX);
	assert_false(editor.editing);
	assert_false(editor_press(&editor, (struct key){ .press = PRESS_MESSAGE }, 0).save);
}

int main(void)
{
	struct error err;

	fonts = fonts_create(&err);
	TEST_ROWS(check_row, rows);
	TEST(a_full_message_says_so);
	TEST(only_enter_and_another_message_save);
	TEST(patience_runs_from_the_last_key);

	int status = tests_run();

	fonts_destroy(fonts);
	return status;
}
