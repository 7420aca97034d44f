/* Each vector holds one channel of a block: a group in each half. */
#include "proto/pixel/bitpack.h"

#if defined(__x86_64__)
#include "proto/pixel/weave_avx2.h"

/* Of a block's pixels, 16 bytes of the first group and the same 16 of the second. */
USES_AVX2 static inline __m256i load_third(const uint8_t *block, size_t third)
{
	const __m128i *at = (const __m128i *)block + third;

	return _mm256_loadu2_m128i(at + 3, at);
}

USES_AVX2 static inline __m256i change_of(const uint8_t *pixels, const uint8_t *above, size_t third)
{
	return _mm256_sub_epi8(load_third(pixels, third), load_third(above, third));
}

USES_AVX2 static inline void apply(
	uint8_t *pixels, const uint8_t *above, size_t third, __m256i change)
{
	__m128i *at = (__m128i *)pixels + third;

	_mm256_storeu2_m128i(at + 3, at, _mm256_add_epi8(load_third(above, third), change));
}

USES_AVX2 static inline __m256i swap_bits(__m256i bits, long long mask, int distance)
{
	__m256i differ = (bits ^ _mm256_srli_epi64(bits, distance)) & _mm256_set1_epi64x(mask);

	return bits ^ differ ^ _mm256_slli_epi64(differ, distance);
}

USES_AVX2 static inline __m256i transpose(__m256i bits)
{
	bits = swap_bits(bits, 0x00aa00aa00aa00aa, 7);
	bits = swap_bits(bits, 0x0000cccc0000cccc, 14);
	return swap_bits(bits, 0xf0f0f0f0, 28);
}

/* From a mask with two bits for each plane that is not empty. */
static inline size_t width_of(uint32_t used)
{
	return (31 - __builtin_clz(used << 1 | 1)) / 2;
}

USES_AVX2 static inline uint8_t *pack_channel(uint8_t *out, uint8_t *widths, __m256i values)
{
	const __m256i zero = _mm256_setzero_si256();
	__m256i numbers = _mm256_add_epi8(values, values) ^ _mm256_cmpgt_epi8(zero, values);
	__m256i planes = _mm256_shuffle_epi8(transpose(numbers),
		BOTH_HALVES(0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15));
	uint32_t used = ~(uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi16(planes, zero));
	size_t first = width_of(used & 0xffff), second = width_of(used >> 16);

	*widths = first | second << 4;
	_mm_storeu_si128((__m128i *)out, _mm256_castsi256_si128(planes));
	_mm_storeu_si128((__m128i *)(out + 2 * first), _mm256_extracti128_si256(planes, 1));
	return out + 2 * (first + second);
}

USES_AVX2 static inline __m256i unpack_channel(const uint8_t **in, uint8_t widths)
{
	/* A window on this keeps the planes that are there. */
	static const int16_t keep[16] = { -1, -1, -1, -1, -1, -1, -1, -1 };
	const __m256i one = _mm256_set1_epi8(1);
	size_t first = widths & 0xf, second = widths >> 4;
	__m256i planes =
		_mm256_loadu2_m128i((const __m128i *)(*in + 2 * first), (const __m128i *)*in) &
		_mm256_loadu2_m128i(
			(const __m128i *)(keep + 8 - second), (const __m128i *)(keep + 8 - first));
	__m256i numbers = transpose(_mm256_shuffle_epi8(
		planes, BOTH_HALVES(0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15)));

	*in += 2 * (first + second);
	return _mm256_srli_epi16(numbers & ~one, 1) ^ _mm256_cmpeq_epi8(numbers & one, one);
}

USES_AVX2 uint8_t *bitpack_pack_avx2(
	uint8_t *out, const uint8_t *pixels, const uint8_t *above, size_t blocks)
{
	for (; blocks > 0; blocks--, pixels += BITPACK_BLOCK_BYTES, above += BITPACK_BLOCK_BYTES) {
		__m256i a = change_of(pixels, above, 0), b = change_of(pixels, above, 1),
			c = change_of(pixels, above, 2);
		__m256i red = _mm256_shuffle_epi8(weave(a, c, b),
			BOTH_HALVES(0, 3, 6, 9, 12, 15, 2, 5, 8, 11, 14, 1, 4, 7, 10, 13));
		__m256i green = _mm256_shuffle_epi8(weave(b, a, c),
			BOTH_HALVES(1, 4, 7, 10, 13, 0, 3, 6, 9, 12, 15, 2, 5, 8, 11, 14));
		__m256i blue = _mm256_shuffle_epi8(weave(c, b, a),
			BOTH_HALVES(2, 5, 8, 11, 14, 1, 4, 7, 10, 13, 0, 3, 6, 9, 12, 15));
		uint8_t *widths = out;

		out = pack_channel(out + 3, &widths[0], _mm256_sub_epi8(red, green));
		out = pack_channel(out, &widths[1], green);
		out = pack_channel(out, &widths[2], _mm256_sub_epi8(blue, green));
	}
	return out;
}

USES_AVX2 const uint8_t *bitpack_unpack_avx2(
	uint8_t *pixels, const uint8_t *above, size_t blocks, const uint8_t *in, const uint8_t *end)
{
	for (; blocks > 0; blocks--, pixels += BITPACK_BLOCK_BYTES, above += BITPACK_BLOCK_BYTES) {
		if (!bitpack_block_is_safe(in, end))
			return bitpack_unpack_c(pixels, above, blocks, in, end);

		const uint8_t *widths = in;

		in += 3;

		__m256i red = unpack_channel(&in, widths[0]);
		__m256i green = unpack_channel(&in, widths[1]);
		__m256i blue = unpack_channel(&in, widths[2]);
		struct thirds changes =
			thirds_of(_mm256_add_epi8(red, green), green, _mm256_add_epi8(blue, green));

		apply(pixels, above, 0, changes.first);
		apply(pixels, above, 1, changes.second);
		apply(pixels, above, 2, changes.third);
	}
	return in;
}
#endif
