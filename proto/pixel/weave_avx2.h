/* Between pixels of three bytes and a vector for each channel. Each half holds 16 pixels. */
#pragma once

#include <immintrin.h>

#include "proto/base/cpu.h"

#define BOTH_HALVES(...) _mm256_setr_epi8(__VA_ARGS__, __VA_ARGS__)

/* Every third byte, from the first, the second and the third. */
#define THIRD_0 BOTH_HALVES(-1, 0, 0, -1, 0, 0, -1, 0, 0, -1, 0, 0, -1, 0, 0, -1)
#define THIRD_1 BOTH_HALVES(0, -1, 0, 0, -1, 0, 0, -1, 0, 0, -1, 0, 0, -1, 0, 0)
#define THIRD_2 BOTH_HALVES(0, 0, -1, 0, 0, -1, 0, 0, -1, 0, 0, -1, 0, 0, -1, 0)

/* The 48 bytes of each half's pixels. */
struct thirds {
	__m256i first, second, third;
};

/*
 * Takes bytes from a, b and c in turn. As 16 is one more than a multiple of 3, that gathers all of
 * one channel from three runs of pixels, in an order that one shuffle puts right; and back again.
 */
USES_AVX2 static inline __m256i weave(__m256i a, __m256i b, __m256i c)
{
	return (a & THIRD_0) | (b & THIRD_1) | (c & THIRD_2);
}

USES_AVX2 static inline struct thirds thirds_of(__m256i red, __m256i green, __m256i blue)
{
	red = _mm256_shuffle_epi8(
		red, BOTH_HALVES(0, 11, 6, 1, 12, 7, 2, 13, 8, 3, 14, 9, 4, 15, 10, 5));
	green = _mm256_shuffle_epi8(
		green, BOTH_HALVES(5, 0, 11, 6, 1, 12, 7, 2, 13, 8, 3, 14, 9, 4, 15, 10));
	blue = _mm256_shuffle_epi8(
		blue, BOTH_HALVES(10, 5, 0, 11, 6, 1, 12, 7, 2, 13, 8, 3, 14, 9, 4, 15));
	return (struct thirds){ weave(red, green, blue), weave(green, blue, red),
		weave(blue, red, green) };
}
