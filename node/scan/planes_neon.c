#include "node/scan/planes.h"

#if defined(__aarch64__)
#include <arm_neon.h>

#define COLUMNS 16

static inline uint8x16_t spread(const struct plane_table *table, const uint8_t *pixel)
{
	return vld1q_u8(table->spread[0][pixel[0]]) | vld1q_u8(table->spread[1][pixel[1]]) |
		vld1q_u8(table->spread[2][pixel[2]]);
}

/* Four of these transpose 16 by 16 bytes. */
static inline void riffle(uint8x16_t to[16], const uint8x16_t from[16])
{
#pragma GCC unroll 8
	for (size_t i = 0; i < 8; i++) {
		to[2 * i] = vzip1q_u8(from[i], from[i + 8]);
		to[2 * i + 1] = vzip2q_u8(from[i], from[i + 8]);
	}
}

void planes_split_neon(uint8_t *restrict out, const uint8_t *upper, const uint8_t *lower,
	size_t width, const struct plane_table *table)
{
	if (width < COLUMNS) {
		planes_split_c(out, upper, lower, width, table);
		return;
	}
	for (size_t done = 0; done < width; done += COLUMNS) {
		size_t x = MIN(done, width - COLUMNS); /* the last step may overlap */
		uint8x16_t a[16], b[16];

		for (size_t i = 0; i < 16; i++)
			a[i] = vsliq_n_u8(spread(table, upper + 3 * (x + i)),
				spread(table, lower + 3 * (x + i)), 3);
		riffle(b, a);
		riffle(a, b);
		riffle(b, a);
		riffle(a, b);
		for (int plane = 0; plane < table->planes; plane++)
			vst1q_u8(out + plane * width + x, a[plane]);
	}
}
#endif
