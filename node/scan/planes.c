#include "node/scan/planes.h"

void planes_split(uint8_t *restrict out, const uint8_t *upper, const uint8_t *lower, size_t width,
	int planes, const struct gamma_table *gamma)
{
	for (size_t x = 0; x < width; x++, upper += 3, lower += 3) {
		unsigned r1 = gamma->duty[0][upper[0]], r2 = gamma->duty[0][lower[0]];
		unsigned g1 = gamma->duty[1][upper[1]], g2 = gamma->duty[1][lower[1]];
		unsigned b1 = gamma->duty[2][upper[2]], b2 = gamma->duty[2][lower[2]];

		for (int plane = 0; plane < planes; plane++)
			out[plane * width + x] = (r1 >> plane & 1) | (g1 >> plane & 1) << 1 |
				(b1 >> plane & 1) << 2 | (r2 >> plane & 1) << 3 |
				(g2 >> plane & 1) << 4 | (b2 >> plane & 1) << 5;
	}
}
