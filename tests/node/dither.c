#include "node/scan/dither.h"

#include <math.h>

#include "tests/support/test.h"

#define SIDE 8

/* One bit for each LED of a square in one colour. */
static uint64_t pattern(const struct dither *dither, struct rgb color)
{
	struct image *picture = image_create(SIDE, SIDE);
	uint64_t bits = 0;

	image_fill(picture, color);
	for (int i = 0; i < SIDE * SIDE; i++)
		bits |= (uint64_t)dither_is_lit(dither, picture, i % SIDE, i / SIDE) << i;
	image_destroy(picture);
	return bits;
}

static uint64_t grey_pattern(const struct dither *dither, int code)
{
	return pattern(dither, (struct rgb){ code, code, code });
}

static const struct ink {
	const char *name;
	struct rgb color;
	int hue;
} inks[] = {
	{ "red", { 255, 0, 0 }, 0 },
	{ "crimson", { 220, 20, 60 }, 0 },
	{ "magenta", { 255, 0, 255 }, 0 },
	{ "orangered", { 255, 69, 0 }, 1 },
	{ "orange", { 255, 165, 0 }, 2 },
	{ "yellow", { 255, 255, 0 }, 2 },
	{ "white", { 255, 255, 255 }, 2 },
	{ "snow", { 255, 250, 250 }, 2 },
	{ "silver", { 192, 192, 192 }, 2 },
	{ "yellowgreen", { 154, 205, 50 }, 3 },
	{ "limegreen", { 50, 205, 50 }, 4 },
	{ "cyan", { 0, 255, 255 }, 4 },
	{ "blue", { 0, 0, 255 }, 4 },
	{ "blue with a trace of red", { 4, 0, 250 }, 4 },
};

static void bright_colours_are_solid(void **state)
{
	const struct ink *row = *state;
	const struct tone harsh = { .level = 0.1, .gamma = 3, .gain = { 0.5, 0.5, 0.1 } };

	for (int patterns = 0; patterns <= 1; patterns++) {
		struct dither dither = dither_make(&harsh, patterns);

		assert_int_equal(pattern(&dither, row->color), UINT64_MAX);
		assert_int_equal(dither_hue(&dither, &row->color.r), row->hue);
	}
}

static void the_threshold_is_half_way(void **state)
{
	struct dither dither = dither_make(&TONE_PLAIN, false);

	assert_int_equal(grey_pattern(&dither, 127), 0);
	assert_int_equal(pattern(&dither, (struct rgb){ 0, 128, 0 }), UINT64_MAX);
}

static void a_brighter_shade_only_adds_an_led(void **state)
{
	struct dither dither = dither_make(&TONE_PLAIN, true);

	assert_int_equal(grey_pattern(&dither, 0), 0);
	for (int code = 1; code < 256; code++) {
		uint64_t was = grey_pattern(&dither, code - 1), is = grey_pattern(&dither, code);

		assert_int_equal(was & ~is, 0);
		assert_in_range(__builtin_popcountll(is ^ was), 0, 1);
	}
}

static void gamma_sets_the_share_that_is_lit(void **state)
{
	struct tone tone = TONE_PLAIN;
	struct dither dither = dither_make(&tone, true);

	assert_int_equal(__builtin_popcountll(grey_pattern(&dither, 96)), 14);
	tone.gamma = 1;
	dither = dither_make(&tone, true);
	assert_int_equal(grey_pattern(&dither, 96), 0xaa55aa55aa55aa55);
}

static void a_changed_pixel_moves_no_other(void **state)
{
	uint64_t seed = 4;
	struct dither dither = dither_make(&TONE_PLAIN, true);
	struct image *before = seeded_image(&seed, 32, 16), *after = image_clone(before);

	*image_at(after, 0, 0) ^= 0xff;
	for (int i = 1; i < 32 * 16; i++)
		assert_int_equal(dither_is_lit(&dither, after, i % 32, i / 32),
			dither_is_lit(&dither, before, i % 32, i / 32));
	image_destroy(before);
	image_destroy(after);
}

static void gain_shifts_the_hue_and_the_level(void **state)
{
	struct tone tone = { .level = 0.5, .gamma = 2.2, .gain = { 0.5, 0.2, 0.1 } };
	struct dither dither = dither_make(&tone, false);

	assert_int_equal(dither_hue(&dither, (uint8_t[]){ 255, 255, 0 }), 1);
	assert_int_equal(lround(100 * dither_level(&tone)), 25);
}

int main(void)
{
	TEST_ROWS(bright_colours_are_solid, inks);
	TEST(the_threshold_is_half_way);
	TEST(a_brighter_shade_only_adds_an_led);
	TEST(gamma_sets_the_share_that_is_lit);
	TEST(a_changed_pixel_moves_no_other);
	TEST(gain_shifts_the_hue_and_the_level);
	return tests_run();
}
