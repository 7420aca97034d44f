#include "proto/pixel/interleave.h"

#if defined(__aarch64__)
#include <arm_neon.h>

void interleave_neon(uint8_t *pixels, const uint8_t *red, const uint8_t *green, const uint8_t *blue,
	size_t count)
{
	size_t i = 0;

	for (; i + 16 <= count; i += 16) {
		uint8x16x3_t colors = { { vld1q_u8(red + i), vld1q_u8(green + i),
			vld1q_u8(blue + i) } };

		vst3q_u8(pixels + 3 * i, colors);
	}
	interleave_c(pixels + 3 * i, red + i, green + i, blue + i, count - i);
}
#endif
