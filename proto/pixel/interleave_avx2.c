#include "proto/pixel/interleave.h"

#if defined(__x86_64__)
#include "proto/pixel/weave_avx2.h"

USES_AVX2 static inline __m256i load(const uint8_t *channel)
{
	return _mm256_loadu_si256((const __m256i *)channel);
}

USES_AVX2 void interleave_avx2(uint8_t *pixels, const uint8_t *red, const uint8_t *green,
	const uint8_t *blue, size_t count)
{
	size_t i = 0;

	for (; i + 32 <= count; i += 32) {
		struct thirds thirds = thirds_of(load(red + i), load(green + i), load(blue + i));
		__m128i *out = (__m128i *)(pixels + 3 * i);

		_mm256_storeu2_m128i(out + 3, out, thirds.first);
		_mm256_storeu2_m128i(out + 4, out + 1, thirds.second);
		_mm256_storeu2_m128i(out + 5, out + 2, thirds.third);
	}
	interleave_c(pixels + 3 * i, red + i, green + i, blue + i, count - i);
}
#endif
