/* Text items as users write them: fonts, markup, outlines, alignment, wrapping and variables. */
#include <stdlib.h>

#include "server/render/program.h"
#include "server/text/fonts.h"
#include "server/values/variable.h"
#include "tests/support/show.h"
#include "tests/support/test.h"

#define SECOND_US INT64_C(1000000)

static struct render_context render;
static struct show *show;

static struct render_target target_of(int width, int height)
{
	return (struct render_target){ &render, show, width, height, 60 };
}

static void set_variable(const char *value)
{
	char *document = xasprintf("{'value': '%s'}", value);

	show_add(show, KIND_VARIABLE, "v", document);
	free(document);
}

static struct program *program_of(const char *fields, int width, int height)
{
	char *document = xasprintf("{'items': [{'type': 'text', %s}]}", fields);
	struct render_target target = target_of(width, height);

	const struct playlist *playlist = show_add(show, KIND_PLAYLIST, "p", document);
	free(document);
	return program_create(&playlist->resource, &target);
}

static struct image *frame_of(const struct program *program, int width, int height, int64_t t_us)
{
	struct image *canvas = image_create(width, height);

	program_draw(program, canvas, 0,
		&(struct paint){
			.show = show, .now_us = t_us, .patient = true, .next_us = INT64_MAX });
	return canvas;
}

static struct image *picture(const char *fields, int width, int height)
{
	struct program *program = program_of(fields, width, height);
	struct image *canvas = frame_of(program, width, height, 0);

	program_release(program);
	return canvas;
}

static const struct sketch {
	const char *name, *fields;
	int width, height;
	const char *want; /* . black, # white, r red, b blue */
} sketches[] = {
	{ "A fills a 5x7 board", "'text': 'A'", 5, 7,
		"..#.."
		".#.#."
		"#...#"
		"#...#"
		"#####"
		"#...#"
		"#...#" },
	{ "top left", "'text': 'L', 'size': 7, 'align': 'left', 'valign': 'top'", 7, 8,
		"#......"
		"#......"
		"#......"
		"#......"
		"#......"
		"#......"
		"#####.."
		"......." },
	{ "bottom right", "'text': 'L', 'size': 7, 'align': 'right', 'valign': 'bottom'", 7, 8,
		"......."
		"..#...."
		"..#...."
		"..#...."
		"..#...."
		"..#...."
		"..#...."
		"..#####" },
	{ "an outline on a background", "'text': '-', 'outline': 'red', 'background': 'blue'", 7, 7,
		"bbbbbbb"
		"bbbbbbb"
		"brrrrrb"
		"br###rb"
		"brrrrrb"
		"bbbbbbb"
		"bbbbbbb" },
	{ "colours nest", "'text': '<color=red>|<color=#00f>|</color>|</color>|', 'markup': true",
		23, 7,
		"..r.....b.....r.....#.."
		"..r.....b.....r.....#.."
		"..r.....b.....r.....#.."
		"..r.....b.....r.....#.."
		"..r.....b.....r.....#.."
		"..r.....b.....r.....#.."
		"..r.....b.....r.....#.." },
};

static void check_sketch(void **state)
{
	static const uint32_t colors[128] = { ['#'] = 0xffffff, ['r'] = 0xff0000, ['b'] = 0xff };
	const struct sketch *row = *state;
	struct image *got = picture(row->fields, row->width, row->height);

	for (int i = 0; i < row->width * row->height; i++)
		assert_int_equal(
			pixel_at(got, i % row->width, i / row->width), colors[(int)row->want[i]]);
	image_destroy(got);
}

#define WRAPPED(text) "'wrap': true, 'size': 16, 'effect': 'still', 'text': '" text "'"
#define BROKEN(text) "'size': 16, 'effect': 'still', 'text': '" text "'"

static const struct pair {
	const char *name, *a, *b;
	int width, height;
	bool same;
} pairs[] = {
	{ "words wrap at spaces", WRAPPED("one two three"), BROKEN("one two\\nthree"), 64, 32,
		true },
	{ "Thai wraps between words", WRAPPED("ประเทศไทยสวยงาม"), BROKEN("ประเทศไทย\\nสวยงาม"), 88,
		32, true },
	{ "a long word breaks between letters", WRAPPED("abcdefg"), BROKEN("abcd\\nefg"), 32, 32,
		true },
	{ "a full stop does not start a line", WRAPPED("你好世界。"), BROKEN("你好世\\n界。"), 64,
		32, true },
	{ "wrapped lines keep their direction", WRAPPED("אבגדה abc!"), BROKEN("אבגדה\\n!abc"), 48,
		32, true },
	{ "wrapping finds its size", "'wrap': true, 'text': 'one two three'",
		BROKEN("one two\\nthree"), 64, 32, true },
	{ "entities", "'markup': true, 'text': '&lt;b&gt;&amp; & x'", "'text': '<b>& & x'", 128, 16,
		true },
	{ "letters join across colours", "'markup': true, 'text': 'س<color=white>لا</color>م'",
		"'text': 'سلام'", 64, 16, true },
	{ "a value is not markup", "'markup': true, 'text': '{{v}}'", "'text': '<color=red>&lt;'",
		128, 16, true },
	{ "a font is used", "'font': '9x16', 'text': 'abc'", "'text': 'abc'", 64, 16, false },
	{ "what a font lacks falls back", "'font': '9x16', 'text': 'ที่นี่'", "'text': 'ที่นี่'", 64, 16,
		true },
	{ "a pixel font mirrors brackets", "'font': '9x16', 'text': 'א(ב)'",
		"'font': '9x16', 'text': '\\u202d(ב)א'", 64, 16, true },
	{ "the ring of SARA AM is clear of a tone mark", "'text': 'น้ำ'",
		"'text': 'น้\\u202d\\u202cำ'", 32, 16, true },
	{ "nor is it drawn over the letter", "'text': 'น้ำ'", "'text': 'นํ้า'", 32, 16, false },
	{ "conjuncts form on 16 rows", "'text': 'क्ष'", "'text': 'क्\\u200cष'", 32, 16, false },
	{ "Kurdish joins on 16 rows", "'text': 'ێ\\u200d'", "'text': 'ێ'", 32, 16, false },
	{ "a skin tone is no swatch", "'text': '👍🏽a'", "'text': '👍a'", 64, 16, true },
	{ "in colour it tints", "'text': '👍🏽'", "'text': '👍'", 64, 32, false },
	{ "typeset punctuation keeps the 5x7 font", "'text': '“It’s\\u00a09–5”'",
		"'text': '\\u0022It\\u0027s 9-5\\u0022'", 64, 8, true },
	{ "text that is cut off keeps its start", BROKEN("abcdefgh"), BROKEN("abcd"), 32, 16,
		true },
	{ "which in Hebrew is at the right", BROKEN("אבגדהוזח"), BROKEN("אבגד"), 32, 16, true },
	{ "and its first lines", BROKEN("a\\nb\\nc"), BROKEN("a"), 32, 16, true },
	{ "emoji keep their colours", "'text': '😀', 'color': 'red'", "'text': '😀'", 32, 32, true },
	{ "small emoji take the text's", "'text': '😀', 'color': 'red'", "'text': '😀'", 32, 16,
		false },
};

static void check_pair(void **state)
{
	const struct pair *row = *state;

	set_variable("<color=red>&lt;");

	struct image *a = picture(row->a, row->width, row->height);
	struct image *b = picture(row->b, row->width, row->height);
	struct image *black = image_create(row->width, row->height);

	assert_false(image_equal(a, black));
	assert_int_equal(image_equal(a, b), row->same);
	image_destroy(a);
	image_destroy(b);
	image_destroy(black);
}

static const struct bad_style {
	const char *name, *text, *want;
} refusals[] = {
	{ "an unknown tag", "ก<b>",
		"items[0].text has bad markup. The tag at character 2 is unknown" },
	{ "an unknown colour", "<color=rouge>", "unknown colour \"rouge\"" },
	{ "a tag with no end", "<color=red", "has no end" },
	{ "a stray closing tag", "a</color>", "closes nothing" },
};

static void check_refusal(void **state)
{
	const struct bad_style *row = *state;
	char *document =
		xasprintf("{'items': [{'type': 'text', 'markup': true, 'text': '%s'}]}", row->text);
	struct error err;

	assert_null(resource_from(KIND_PLAYLIST, "p", document, &err));
	assert_contains(err.message, row->want);
	free(document);
}

#define TICKER "'effect': 'left', 'text': 'Now serving {{v}}'"

static const struct change {
	const char *name, *fields, *value;
	int64_t t_us; /* when the value is off the canvas */
	bool kept;
} changes[] = {
	{ "a value of the same width", TICKER, "8", 2 * SECOND_US, true },
	{ "a natural length follows the value", TICKER, "1000", 2 * SECOND_US, false },
	{ "a third pass does not jump", TICKER ", 'duration_ms': 60000", "1000", 13 * SECOND_US,
		true },
	{ "nor when the text shrinks", TICKER ", 'duration_ms': 60000", "", 13 * SECOND_US, true },
	{ "passes part before they collide", TICKER ", 'duration_ms': 60000", "1234567890",
		2 * SECOND_US, false },
};

static void check_change(void **state)
{
	const struct change *row = *state;
	struct render_target target = target_of(64, 16);

	set_variable("7");

	struct program *program = program_of(row->fields, 64, 16);
	struct image *before = frame_of(program, 64, 16, row->t_us);

	set_variable(row->value);
	assert_int_equal(program_suits(program, &target), row->kept);

	struct program *next =
		row->kept ? program_hold(program) : program_create(program_owner(program), &target);
	struct image *after = frame_of(next, 64, 16, row->t_us);

	assert_images_equal(after, before);
	image_destroy(before);
	image_destroy(after);
	program_release(program);
	program_release(next);
}

/* The first pass ends at 5.6 s, with the three new digits still to leave. */
static void a_grown_ticker_keeps_its_tail(void **state)
{
	set_variable("7");

	struct program *program = program_of(TICKER ", 'duration_ms': 60000", 64, 16);

	set_variable("1000");

	struct program *whole = program_of(TICKER, 64, 16);
	struct image *got = frame_of(program, 32, 16, 5700000),
		     *want = frame_of(whole, 32, 16, 5700000);
	struct image *black = image_create(32, 16);

	assert_false(image_equal(want, black));
	assert_images_equal(got, want);
	image_destroy(got);
	image_destroy(want);
	image_destroy(black);
	program_release(program);
	program_release(whole);
}

static void values_that_run_together_alike_are_told_apart(void **state)
{
	set_variable("1");
	show_add(show, KIND_VARIABLE, "w", "{'value': '23'}");

	struct program *program = program_of("'text': '{{v}}:{{w}}'", 64, 16);

	set_variable("12");
	show_add(show, KIND_VARIABLE, "w", "{'value': '3'}");

	struct image *got = frame_of(program, 64, 16, 0), *want = picture("'text': '12:3'", 64, 16);

	assert_images_equal(got, want);
	image_destroy(got);
	image_destroy(want);
	program_release(program);
}

/* Mixed scripts, styles and sizes: `auto` with `wrap` must find some setting for each. */
static void any_mixture_is_drawn_alike_twice(void **state)
{
	static const char *const words[] = { "a", " ", "\\n", "น้ำ", "่", "لا", "َ", "क्ष", "😀",
		"\\u200d", "\\ufe0f", "好", "\\u202e", "(", "<color=red>", "{{v}}" };
	static const char *const styles[] = { "'wrap': true", "'wrap': true, 'font': '5x7'",
		"'font': '9x16'", "'outline': 'red', 'wrap': true, 'effect': 'still'",
		"'size': 4, 'outline': 'red'" };
	uint64_t seed = 4;

	for (int i = 0; i < 150; i++) {
		int width = seeded_between(&seed, 1, 100), height = seeded_between(&seed, 1, 70);
		char *text = xstrdup("");

		for (int n = seeded_between(&seed, 0, 12); n > 0; n--) {
			char *longer = xasprintf(
				"%s%s", text, words[seeded_next(&seed) % ARRAY_LEN(words)]);

			free(text);
			text = longer;
		}

		char *fields = xasprintf(
			"'markup': true, 'text': '%s', %s", text, styles[i % ARRAY_LEN(styles)]);
		struct image *first = picture(fields, width, height),
			     *again = picture(fields, width, height);

		assert_images_equal(first, again);
		image_destroy(first);
		image_destroy(again);
		free(fields);
		free(text);
	}
}

int main(void)
{
	struct error err;

	render.fonts = fonts_create(&err);
	assert_ok(render.fonts, &err);
	show = show_draft(NULL);
	TEST_ROWS(check_sketch, sketches);
	TEST_ROWS(check_pair, pairs);
	TEST_ROWS(check_refusal, refusals);
	TEST_ROWS(check_change, changes);
	TEST(a_grown_ticker_keeps_its_tail);
	TEST(values_that_run_together_alike_are_told_apart);
	TEST(any_mixture_is_drawn_alike_twice);

	int status = tests_run();

	show_destroy(show);
	fonts_destroy(render.fonts);
	return status;
}
