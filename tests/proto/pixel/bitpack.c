/* The format by hand, and every version of the kernels against plain C. */
#include "proto/pixel/bitpack.h"

#include <stdlib.h>
#include <string.h>

#include "tests/support/test.h"

#define ROUNDS 300

static const struct bitpack_kernel *plain(void)
{
	const struct bitpack_kernel *kernel = bitpack_kernels;

	while (kernel->needs != CPU_PLAIN)
		kernel++;
	return kernel;
}

static void a_block_is_as_documented(void **state)
{
	uint8_t pixels[BITPACK_BLOCK_BYTES] = { [3 * 9] = 3, 1, 1, [3 * 16 + 2] = 255 };
	struct image image = { BITPACK_BLOCK, 1, sizeof pixels, pixels };
	uint8_t out[BITPACK_BLOCK_MAX];
	/* Pixel 9 has the numbers 4, 2 and 0, and pixel 16 has 0, 0 and 1. */
	const uint8_t want[] = { 0x03, 0x02, 0x10, 0, 0, 0, 0, 0, 2, 0, 0, 0, 2, 1, 0 };

	assert_int_equal(bitpack_encode(*state, &image, out), sizeof want);
	assert_memory_equal(out, want, sizeof want);
}

/* Noise of any strength over the row above, so that groups of every width occur. */
static void paint(uint64_t *seed, struct image *image)
{
	for (int y = 0; y < image->height; y++) {
		uint8_t *row = image_at(image, 0, y);
		int spread = 0;

		for (int i = 0; i < image->width * 3; i++) {
			if (i % 40 == 0)
				spread = 1 << seeded_between(seed, 0, 8) >> 1;
			row[i] = (y ? (row - image->stride)[i] : 0) +
				seeded_between(seed, -spread, spread);
		}
	}
}

/* Each buffer is just large enough, so that a sanitizer sees any stray byte. */
static void compare(
	const struct bitpack_kernel *kernel, uint64_t *seed, struct image *sent, struct image *got)
{
	size_t bound = bitpack_bound(sent->width, sent->height),
	       shift = seeded_between(seed, 0, 31);
	uint8_t *want = xcalloc(bound, 1), *room = xcalloc(shift + bound, 1);
	size_t size = bitpack_encode(plain(), sent, want);

	assert_int_equal(bitpack_encode(kernel, sent, room + shift), size);
	assert_memory_equal(room + shift, want, size);

	uint8_t *exact = xmemdup(room, shift + size), *code = exact + shift;
	size_t cut = seeded_between(seed, 0, (int)size - 1);

	assert_true(bitpack_decode(kernel, got, (struct bytes){ code, size }));
	assert_images_equal(got, sent);
	assert_false(bitpack_decode(kernel, got, (struct bytes){ code, cut }));
	if (size < bound)
		assert_false(bitpack_decode(kernel, got, (struct bytes){ want, size + 1 }));

	code[cut] = seeded_next(seed);

	bool sound = bitpack_decode(plain(), sent, (struct bytes){ code, size });

	assert_int_equal(bitpack_decode(kernel, got, (struct bytes){ code, size }), sound);
	if (sound)
		assert_images_equal(got, sent);
	free(want);
	free(room);
	free(exact);
}

static void agrees_with_plain_c(void **state)
{
	uint64_t seed = 8;

	for (int round = 0; round < ROUNDS; round++) {
		struct rect area = { seeded_between(&seed, 0, 31), 0, seeded_between(&seed, 1, 140),
			seeded_between(&seed, 1, 6) };
		struct image *from = seeded_image(&seed, area.x + area.width, area.height);
		struct image *to = image_clone(from);
		struct image sent = image_view(from, area), got = image_view(to, area);

		paint(&seed, &sent);
		compare(*state, &seed, &sent, &got);

		/* Nothing beside the picture was touched. */
		image_scale(&got, &sent);
		assert_images_equal(to, from);
		image_destroy(from);
		image_destroy(to);
	}
}

static void a_width_over_8_is_refused(void **state)
{
	uint8_t code[2 * BITPACK_BLOCK_MAX] = { 0 }, pixels[2][BITPACK_BLOCK_BYTES] = { 0 };
	const struct bitpack_kernel *kernel = *state;

	for (int group = 0; group < 6; group++) {
		for (int width = 0; width < 16; width++) {
			memset(code, 0, 3);
			code[group / 2] = width << group % 2 * 4;
			assert_ptr_equal(
				kernel->unpack(pixels[1], pixels[0], 1, code, code + sizeof code),
				width > 8 ? NULL : code + 3 + 2 * width);
		}
	}
}

int main(void)
{
	for (const struct bitpack_kernel *kernel = bitpack_best(); kernel <= plain(); kernel++) {
		print_message("Checking %s.\n", kernel->name);
		tests_add("a block is as documented", a_block_is_as_documented, kernel);
		tests_add("it agrees with plain C", agrees_with_plain_c, kernel);
		tests_add("a width over 8 is refused", a_width_over_8_is_refused, kernel);
	}
	return tests_run();
}
