/* Every version of the bit-plane kernel against plain C. */
#include "node/scan/planes.h"

#include <stdlib.h>

#include "tests/support/test.h"

#define ROUNDS 400
#define MARGIN 32

static void agrees_with_plain_c(void **state)
{
	const struct planes_kernel *kernel = *state;
	uint64_t seed = 11;

	for (int round = 0; round < ROUNDS; round++) {
		int width = seeded_between(&seed, 1, 200), x = seeded_between(&seed, 0, 31);
		int shift = seeded_between(&seed, 0, MARGIN);
		struct plane_table *table = xcalloc(1, sizeof *table);
		struct tone tone = { seeded_between(&seed, 1, 100) / 100.0,
			seeded_between(&seed, 10, 30) / 10.0, { 1, 0.8, 0.6 } };
		struct image *rows = seeded_image(&seed, x + width, 2);
		/* Whole buffers are compared, to catch stray writes. */
		struct image *want = seeded_image(&seed, PLANES * width / 3 + MARGIN, 1);
		struct image *got = image_clone(want);

		plane_table_update(table, &TONE_PLAIN, 1 + round % PLANES);
		plane_table_update(table, &tone, 1 + round % PLANES);
		planes_split_c(want->pixels + shift, image_at(rows, x, 0), image_at(rows, x, 1),
			width, table);
		kernel->split(got->pixels + shift, image_at(rows, x, 0), image_at(rows, x, 1),
			width, table);
		assert_images_equal(got, want);
		free(table);
		image_destroy(rows);
		image_destroy(want);
		image_destroy(got);
	}
}

static void each_colour_has_its_bit(void **state)
{
	static struct plane_table table;
	const uint8_t upper[] = { 5, 2, 0 }, lower[] = { 0, 4, 7 }, want[] = { 041, 042, 061, 0 };
	uint8_t got[8];

	plane_table_update(&table, &(struct tone){ 1, 1, { 1, 1, 1 } }, 8);
	planes_split(got, upper, lower, 1, &table);
	assert_memory_equal(got, want, sizeof want);
}

int main(void)
{
	TEST(each_colour_has_its_bit);
	for (const struct planes_kernel *kernel = planes_kernels; kernel->needs; kernel++)
		if (cpu_has(kernel->needs))
			tests_add(kernel->name, agrees_with_plain_c, kernel);
	return tests_run();
}
