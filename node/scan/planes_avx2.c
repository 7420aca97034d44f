#include "node/scan/planes.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define COLUMNS 32

USES_AVX2 static inline __m128i spread(const struct plane_table *table, const uint8_t *pixel)
{
	return _mm_loadu_si128((const __m128i *)table->spread[0][pixel[0]]) |
		_mm_loadu_si128((const __m128i *)table->spread[1][pixel[1]]) |
		_mm_loadu_si128((const __m128i *)table->spread[2][pixel[2]]);
}

/* A pixel in the low half, and the one 16 further on in the high half. */
USES_AVX2 static inline __m256i spread_two(const struct plane_table *table, const uint8_t *pixel)
{
	return _mm256_set_m128i(spread(table, pixel + 3 * 16), spread(table, pixel));
}

USES_AVX2 static inline void riffle(__m256i to[8], const __m256i from[8])
{
#pragma GCC unroll 4
	for (size_t i = 0; i < 4; i++) {
		to[2 * i] = _mm256_unpacklo_epi8(from[i], from[i + 4]);
		to[2 * i + 1] = _mm256_unpackhi_epi8(from[i], from[i + 4]);
	}
}

/* Each half of pairs[i] gets planes 2i and 2i + 1 of eight columns. More would spill registers. */
USES_AVX2 __attribute__((always_inline)) static inline void split_eight(__m256i pairs[8],
	const uint8_t *upper, const uint8_t *lower, const struct plane_table *table)
{
	__m256i columns[8];

	for (size_t i = 0; i < 8; i++)
		columns[i] = spread_two(table, upper + 3 * i) |
			_mm256_slli_epi16(spread_two(table, lower + 3 * i), 3);
	riffle(pairs, columns);
	riffle(columns, pairs);
	riffle(pairs, columns);
}

USES_AVX2 void planes_split_avx2(uint8_t *restrict out, const uint8_t *upper, const uint8_t *lower,
	size_t width, const struct plane_table *table)
{
	if (width < COLUMNS) {
		planes_split_c(out, upper, lower, width, table);
		return;
	}
	for (size_t done = 0; done < width; done += COLUMNS) {
		size_t x = MIN(done, width - COLUMNS); /* the last step may overlap */
		__m256i left[8], right[8];

		split_eight(left, upper + 3 * x, lower + 3 * x, table);
		split_eight(right, upper + 3 * (x + 8), lower + 3 * (x + 8), table);
#pragma GCC unroll 11
		for (int plane = 0; plane < PLANES; plane++) {
			__m256i a = left[plane / 2], b = right[plane / 2];

			if (plane < table->planes)
				_mm256_storeu_si256((__m256i *)(out + plane * width + x),
					plane % 2 ? _mm256_unpackhi_epi64(a, b)
						  : _mm256_unpacklo_epi64(a, b));
		}
	}
}
#endif
