#include "tests/support/test.h"

static const struct scaling {
	const char *name;
	int from_width, from_height, to_width, to_height;
	uint8_t from[6], want[12]; /* greys */
} scalings[] = {
	{ "equal sizes copy", 2, 1, 2, 1, { 7, 9 }, { 7, 9 } },
	{ "a whole zoom repeats", 2, 1, 6, 2, { 7, 9 }, { 7, 7, 7, 9, 9, 9, 7, 7, 7, 9, 9, 9 } },
	{ "halving averages", 2, 2, 1, 1, { 0, 100, 200, 100 }, { 100 } },
	{ "three to two weighs the shared pixel", 3, 1, 2, 1, { 0, 90, 30 }, { 30, 50 } },
	{ "two to three blends only the seam", 2, 1, 3, 1, { 0, 100 }, { 0, 50, 100 } },
	{ "one axis up and one down", 1, 2, 2, 1, { 10, 30 }, { 20, 20 } },
};

static void check_scaling(void **state)
{
	const struct scaling *row = *state;
	struct image *from = image_create(row->from_width, row->from_height);
	struct image *to = image_create(row->to_width, row->to_height);

	for (int i = 0; i < from->width * from->height * 3; i++)
		from->pixels[i] = row->from[i / 3];
	image_scale(to, from);
	for (int i = 0; i < to->width * to->height * 3; i++)
		assert_int_equal(to->pixels[i], row->want[i / 3]);
	image_destroy(from);
	image_destroy(to);
}

static void the_largest_white_canvas_averages_to_white(void **state)
{
	struct image *from = image_create(4096, 2160), *to = image_create(1, 1);

	image_fill(from, (struct rgb){ 255, 255, 255 });
	image_scale(to, from);
	assert_int_equal(pixel_at(to, 0, 0), 0xffffff);
	image_destroy(from);
	image_destroy(to);
}

static void a_view_touches_only_its_rectangle(void **state)
{
	struct image *image = image_create(4, 4);
	struct image view = image_view(image, (struct rect){ 1, 1, 2, 2 });

	image_fill(&view, (struct rgb){ 1, 2, 3 });
	for (int y = 0; y < 4; y++)
		for (int x = 0; x < 4; x++)
			assert_int_equal(pixel_at(image, x, y), x % 3 && y % 3 ? 0x010203 : 0);
	image_destroy(image);
}

int main(void)
{
	TEST_ROWS(check_scaling, scalings);
	TEST(the_largest_white_canvas_averages_to_white);
	TEST(a_view_touches_only_its_rectangle);
	return tests_run();
}
