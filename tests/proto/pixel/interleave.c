/* Every version of the kernel, at seeded lengths and alignments. */
#include "proto/pixel/interleave.h"

#include <stdlib.h>

#include "tests/support/test.h"

#define ROUNDS 300

/* Each buffer ends with its last byte, so that a sanitizer sees any stray one. */
static void check(const struct interleave_kernel *kernel, uint64_t *seed, size_t count)
{
	size_t shift = seeded_between(seed, 1, 32);
	uint8_t *room = xcalloc(shift + 3 * count, 1), *channels[3];

	for (size_t c = 0; c < 3; c++) {
		channels[c] = xcalloc(shift + c + count, 1);
		for (size_t i = 0; i < shift + c + count; i++)
			channels[c][i] = seeded_next(seed);
	}
	kernel->run(room + shift, channels[0] + shift, channels[1] + shift + 1,
		channels[2] + shift + 2, count);
	assert_int_equal(room[shift - 1], 0);
	for (size_t c = 0; c < 3; c++) {
		for (size_t i = 0; i < count; i++)
			assert_int_equal(room[shift + 3 * i + c], channels[c][shift + c + i]);
		free(channels[c]);
	}
	free(room);
}

static void each_byte_lands_in_its_pixel(void **state)
{
	uint64_t seed = 1;

	for (int round = 0; round < ROUNDS; round++)
		check(*state, &seed, seeded_between(&seed, 0, 200));
}

int main(void)
{
	for (const struct interleave_kernel *kernel = interleave_best();; kernel++) {
		print_message("Checking %s.\n", kernel->name);
		tests_add("each byte lands in its pixel", each_byte_lands_in_its_pixel, kernel);
		if (kernel->needs == CPU_PLAIN)
			return tests_run();
	}
}
