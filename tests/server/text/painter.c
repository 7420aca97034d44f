#include "server/render/painter.h"

#include <pthread.h>
#include <stdlib.h>

#include "server/text/fit.h"
#include "tests/support/test.h"

#define THAI "สวัสดีครับ ที่นี่ ผู้ใหญ่"
#define PERSIAN "تابلو روان سلام ۱۲۳ ABC"
/* Sets what follows from left to right, whatever its script. */
#define AS_ORDERED(text) "\u202d" text "\u202c"

static const struct rgb white = { 255, 255, 255 };
static struct render_context render;

static struct text_item plain(const char *text, enum text_effect effect)
{
	return (struct text_item){ text, { .color = { white, "white" } }, .effect = effect,
		.speed = 30 };
}

/* Returns the instant of the next change. */
static int64_t paint_on(struct image *canvas, struct text_item text, int64_t t_us)
{
	struct item item = { .type = ITEM_TEXT, .text = text };
	struct render_target target = { &render, NULL, canvas->width, canvas->height, 60 };
	struct paint paint = { .now_us = t_us, .next_us = INT64_MAX };
	int64_t natural_us = STILL_DURATION_US;
	struct error err;
	void *state = text_painter.prepare(&item, &target, &natural_us, &err);

	assert_ok(state, &err);
	text_painter.draw(state, canvas, 0, &paint);
	text_painter.release(state);
	return paint.next_us;
}

static struct image *still(const char *text, int width, int height)
{
	struct image *canvas = image_create(width, height);

	paint_on(canvas, plain(text, EFFECT_STILL), 0);
	return canvas;
}

struct light {
	int lit, grey;
};

static struct light light_of(const struct image *image)
{
	struct light light = { 0 };

	for (int y = 0; y < image->height; y++) {
		for (int x = 0; x < image->width; x++) {
			light.lit += pixel_at(image, x, y) != 0;
			light.grey += pixel_at(image, x, y) % 0xffffff != 0;
		}
	}
	return light;
}

static const struct fit {
	const char *name, *text;
	int width, height;
	bool one_bit;
} fits[] = {
	{ "Thai on 128x16", THAI, 128, 16, true },
	{ "Persian on 192x16", PERSIAN, 192, 16, true },
	{ "Thai on 128x24", THAI, 128, 24, true },
	{ "Thai on 256x32", THAI, 256, 32, true },
	{ "Thai on 192x64", THAI, 192, 64, false },
	{ "Persian on 160x64", PERSIAN, 160, 64, false },
	{ "stacked marks as tall as the canvas", "ปี๊ญู", 192, 64, false },
	{ "three scripts on 512x312", THAI "\n" PERSIAN "\nÅngström jig", 512, 312, false },
	{ "four lines on 64 rows", "ที่\nپ\ng\nÅ", 64, 64, true },
	{ "Latin shrinks to the 5x7 font", "Closing soon, thanks", 128, 16, true },
	{ "Latin shrinks further", "Closing soon, thank you", 128, 16, true },
	{ "and takes shades at last", "Closing soon, thank you", 112, 16, false },
	{ "a Thai date narrows to keep its year", "21 มี.ค. พ.ศ. 2570", 128, 16, true },
	{ "Hindi on 16 rows", "क्षत्रिय हिन्दी", 128, 16, true },
	{ "a name on 5x7", "a", 5, 7, true },
	{ "a name on 8x8", "g", 8, 8, true },
	{ "a box for a glyph that no font has", "\U0010fffd", 16, 16, true },
	{ "the box when large", "\U0010fffd", 64, 64, false },
};

/* Drawn with a margin all round, the text must light no more than it does on its canvas. */
static void check_fit(void **state)
{
	const struct fit *row = *state;
	struct text_item item = plain(row->text, EFFECT_STILL);
	struct layout *layout = fit_text(render.fonts, NULL, &item, row->width, row->height).layout;
	struct image *roomy = image_create(3 * row->width, 3 * row->height);
	struct image *canvas = still(row->text, row->width, row->height);
	struct light light = light_of(canvas);

	layout_draw(layout, roomy, row->width, row->height, &(struct text_style){ 0 });
	assert_true(light.lit > 8);
	assert_int_equal(light.lit, light_of(roomy).lit);
	assert_int_equal(light.grey == 0, row->one_bit);
	layout_release(layout);
	image_destroy(roomy);
	image_destroy(canvas);
}

static const struct pair {
	const char *name, *a, *b;
	int height;
	bool same;
} pairs[] = {
	{ "Persian joins", "سلام", AS_ORDERED("\ufee1\ufefc\ufeb3"), 16, true },
	{ "Persian letters join", "پچگ", AS_ORDERED("\ufb93\ufb7d\ufb58"), 16, true },
	{ "a non-joiner parts letters", "می\u200cرو", "میرو", 16, false },
	{ "outlines join too", "بب", "ب\u200cب", 64, false },
	{ "mixed directions", "אב 12 cd", AS_ORDERED("cd 12 בא"), 16, true },
	{ "brackets mirror", "א(ב)", AS_ORDERED("(ב)א"), 16, true },
	{ "a tone mark shows above a vowel", "ที่", "ที", 16, false },
	{ "accents compose", "e\u0301", "é", 64, true },
	{ "Windows line endings", "a\r\nb\r\n", "a\nb", 32, true },
	{ "a line break is no space", "a\nb", "a b", 32, false },
	{ "tabs, controls and a BOM", "\ufeffa\tb\a", "a b", 16, true },
	{ "a variation selector is unseen", "a\ufe0f", "a", 64, true },
	{ "a bad byte", "a\xff", "a\ufffd", 16, true },
};

static void check_pair(void **state)
{
	const struct pair *row = *state;
	struct image *a = still(row->a, 256, row->height), *b = still(row->b, 256, row->height);

	assert_true(light_of(a).lit > 0);
	assert_int_equal(image_equal(a, b), row->same);
	image_destroy(a);
	image_destroy(b);
}

static struct extent extent_of(const char *text, int size)
{
	struct text_item item = plain(text, EFFECT_LEFT);

	item.style.size = size;

	struct layout *layout = fit_text(render.fonts, NULL, &item, 64, 64).layout;
	struct extent extent = layout_extent(layout);

	layout_release(layout);
	return extent;
}

static const struct width {
	const char *name, *text, *as_wide_as;
	int size;
} widths[] = {
	{ "a Thai vowel takes no width", "ทิด", "ทด", 16 },
	{ "nor in outlines", "ทิด", "ทด", 64 },
	{ "a Hebrew point sits on its letter", "שָׁל", "של", 16 },
	{ "an Arabic vowel sits on its letter", "مُح", "مح", 16 },
	{ "markup shows as typed", "<b>&amp;%s", "0123456789", 16 },
};

static void check_width(void **state)
{
	const struct width *row = *state;
	struct extent extent = extent_of(row->text, row->size);

	assert_int_equal(extent.width, extent_of(row->as_wide_as, row->size).width);
	assert_int_equal(extent.height, row->size);
}

static const struct choice {
	const char *name, *text;
	int width, height;
	enum text_effect want;
} choices[] = {
	{ "a short name stands", "a", 64, 32, EFFECT_STILL },
	{ "a sign gives up its zoom to stand", "Welcome", 64, 32, EFFECT_STILL },
	{ "a word shrinks to stand on a large wall", "Welcome", 1920, 1080, EFFECT_STILL },
	{ "and on a small one", "Sale today", 128, 64, EFFECT_STILL },
	{ "a sentence would be too small there", "The 9:40 to Chiang Mai is running late", 512, 256,
		EFFECT_LEFT },
	{ "an exact fit stands", "12345678", 64, 16, EFFECT_STILL },
	{ "a long name scrolls", "stage-left", 64, 32, EFFECT_LEFT },
	{ "Thai scrolls left", THAI, 64, 16, EFFECT_LEFT },
	{ "Persian scrolls right", PERSIAN, 128, 16, EFFECT_RIGHT },
	{ "Persian after an empty line", "\n" PERSIAN, 64, 64, EFFECT_RIGHT },
	{ "many lines roll up", "a\nb\nc\nd", 64, 16, EFFECT_UP },
	{ "one LED", "hello", 1, 1, EFFECT_LEFT },
};

static void check_choice(void **state)
{
	const struct choice *row = *state;
	struct text_item item = plain(row->text, EFFECT_AUTO);
	struct fitted fitted = fit_text(render.fonts, NULL, &item, row->width, row->height);

	assert_int_equal(fitted.effect, row->want);
	layout_release(fitted.layout);
}

static const struct window {
	const char *name, *text;
	int size;
} windows[] = {
	{ "scrolling pixel glyphs", THAI "\n" PERSIAN, 16 },
	{ "scrolling masks", THAI "\n" PERSIAN, 30 },
	{ "scrolling outlines", THAI "\n" PERSIAN, 90 },
};

/* Any window on the text shows just that part of the whole. */
static void check_window(void **state)
{
	const struct window *row = *state;
	struct passage *passage = passage_create(row->text, white);
	struct layout *layout = layout_create(passage,
		&(struct text_params){
			{ render.fonts, .grid = row->size == PIXEL_EM }, .line_px = row->size });
	struct extent extent = layout_extent(layout);
	struct image *whole = image_create(extent.width + 80, extent.height + 40);
	struct image *window = image_create(40, 20);
	uint64_t seed = 1;

	layout_draw(layout, whole, 40, 20, &(struct text_style){ 0 });
	for (int i = 0; i < 300; i++) {
		int x = seeded_between(&seed, 0, extent.width + 40);
		int y = seeded_between(&seed, 0, extent.height + 20);
		struct image want = image_view(whole, (struct rect){ x, y, 40, 20 });

		image_fill(window, (struct rgb){ 0 });
		layout_draw(layout, window, 40 - x, 20 - y, &(struct text_style){ 0 });
		assert_images_equal(window, &want);
	}
	image_destroy(window);
	image_destroy(whole);
	layout_release(layout);
	passage_destroy(passage);
}

static void every_height_holds_the_marks(void **state)
{
	struct text_item item = plain(THAI PERSIAN "Åg", EFFECT_LEFT);

	for (int height = 7; height <= IMAGE_MAX_SIDE; height += height < 70 ? 1 : height) {
		struct layout *layout = fit_text(render.fonts, NULL, &item, 64, height).layout;

		assert_in_range(layout_extent(layout).height, 7, height);
		layout_release(layout);
	}
}

static void zoom_repeats_pixels(void **state)
{
	struct image *small = still(THAI, 128, 16), *large = still(THAI, 256, 32);
	struct image *want = image_create(256, 32);

	image_scale(want, small);
	assert_images_equal(large, want);
	image_destroy(small);
	image_destroy(large);
	image_destroy(want);
}

static const struct ground {
	const char *name, *text, *background;
	enum text_effect effect;
	uint32_t corner, centre;
} grounds[] = {
	{ "drawn over the canvas", "█", NULL, EFFECT_STILL, 0x0000ff, 0xffffff },
	{ "drawn over a background", "█", "red", EFFECT_STILL, 0xff0000, 0xffffff },
	{ "empty text is blank", "", NULL, EFFECT_LEFT, 0x0000ff, 0x0000ff },
	{ "spaces leave the background", " \n ", "red", EFFECT_BLINK, 0xff0000, 0xff0000 },
};

static void check_ground(void **state)
{
	const struct ground *row = *state;
	struct text_item item = plain(row->text, row->effect);
	struct image *canvas = image_create(64, 16);

	item.style.background = (struct color){ { 255, 0, 0 }, row->background };
	image_fill(canvas, (struct rgb){ 0, 0, 255 });
	assert_int_equal(paint_on(canvas, item, 0), INT64_MAX);
	assert_int_equal(pixel_at(canvas, 0, 0), row->corner);
	assert_int_equal(pixel_at(canvas, 32, 8), row->centre);
	image_destroy(canvas);
}

/* More kinds of glyph than the cache holds, so the first are evicted while still in use. */
static void a_long_ticker_starts_like_a_short_one(void **state)
{
	char *text = xcalloc(10000 * 3 + 1, 1), *end = text;
	struct image *got = image_create(32, 16), *want = image_create(32, 16);

	for (int code = 0x4e00; code < 0x4e00 + 10000; code++) {
		*end++ = 0xe0 | code >> 12;
		*end++ = 0x80 | (code >> 6 & 0x3f);
		*end++ = 0x80 | (code & 0x3f);
	}
	paint_on(got, plain(text, EFFECT_LEFT), 2000000);
	text[5 * 3] = '\0';
	paint_on(want, plain(text, EFFECT_LEFT), 2000000);
	assert_true(light_of(want).lit > 0);
	assert_images_equal(got, want);
	image_destroy(got);
	image_destroy(want);
	free(text);
}

static void *paint_in_thread(void *unused)
{
	return still(THAI "\n" PERSIAN, 700, 200);
}

static void threads_agree(void **state)
{
	pthread_t threads[4];
	void *got[ARRAY_LEN(threads)];

	for (size_t i = 0; i < ARRAY_LEN(threads); i++)
		assert_int_equal(pthread_create(&threads[i], NULL, paint_in_thread, NULL), 0);
	for (size_t i = 0; i < ARRAY_LEN(threads); i++)
		pthread_join(threads[i], &got[i]);

	struct image *want = paint_in_thread(NULL);

	for (size_t i = 0; i < ARRAY_LEN(threads); i++) {
		assert_images_equal(got[i], want);
		image_destroy(got[i]);
	}
	image_destroy(want);
}

int main(void)
{
	struct error err;

	render.fonts = fonts_create(&err);
	assert_ok(render.fonts, &err);
	TEST_ROWS(check_fit, fits);
	TEST_ROWS(check_pair, pairs);
	TEST_ROWS(check_width, widths);
	TEST_ROWS(check_choice, choices);
	TEST_ROWS(check_window, windows);
	TEST_ROWS(check_ground, grounds);
	TEST(every_height_holds_the_marks);
	TEST(zoom_repeats_pixels);
	TEST(a_long_ticker_starts_like_a_short_one);
	TEST(threads_agree);

	int status = tests_run();

	fonts_destroy(render.fonts);
	return status;
}
