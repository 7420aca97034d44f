#include "server/wall/cut.h"

#include <string.h>

#include "tests/support/test.h"

/* The canvas is "abc" over "def". */
static const struct row {
	const char *name;
	struct panel panel;
	int width;
	const char *want;
} rows[] = {
	{ "upright", { .rotation = 0 }, 3, "abcdef" },
	{ "a quarter turn clockwise", { .rotation = 90 }, 2, "daebfc" },
	{ "a half turn", { .rotation = 180 }, 3, "fedcba" },
	{ "three quarters", { .rotation = 270 }, 2, "cfbead" },
	{ "flipped left to right", { .flip_x = true }, 3, "cbafed" },
	{ "flipped top to bottom", { .flip_y = true }, 3, "defabc" },
	{ "the flip follows the turn", { .rotation = 90, .flip_x = true }, 2, "adbecf" },
};

static struct image *spell(const char *letters, int width)
{
	struct image *image = image_create(width, (int)strlen(letters) / width);

	for (size_t i = 0; letters[i / 3]; i++)
		image->pixels[i] = letters[i / 3];
	return image;
}

static void check_row(void **state)
{
	const struct row *row = *state;
	struct panel panel = row->panel;
	struct image *canvas = spell("abcdef", 3), *want = spell(row->want, row->width);
	struct image *back = image_create(3, 2);

	panel.area = (struct rect){ 0, 0, 3, 2 };

	struct image *tile = cut_tile(canvas, panel.area, &panel, 64, 32);

	assert_images_equal(tile, want);
	cut_paste(back, &panel, tile);
	assert_images_equal(back, canvas);
	image_destroy(canvas);
	image_destroy(want);
	image_destroy(back);
	image_destroy(tile);
}

static void a_smaller_board_gets_averages_along_its_own_axes(void **state)
{
	struct image *canvas = spell("aceg", 4), *want = spell("bf", 1);
	struct image *tile = cut_tile(
		canvas, (struct rect){ 0, 0, 4, 1 }, &(struct panel){ .rotation = 90 }, 1, 2);

	assert_images_equal(tile, want);
	image_destroy(canvas);
	image_destroy(want);
	image_destroy(tile);
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	TEST(a_smaller_board_gets_averages_along_its_own_axes);
	return tests_run();
}
