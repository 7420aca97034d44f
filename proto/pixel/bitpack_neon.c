/* Each vector holds one group. */
#include "proto/pixel/bitpack.h"

#if defined(__aarch64__)
#include <arm_neon.h>

#define GROUP_BYTES (3 * BITPACK_GROUP)

/* For each byte of the eight planes: the width that a group needs to have it. */
static const uint8x16_t widths_with = { 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 8 };

static inline uint64x2_t swap_bits(uint64x2_t bits, uint64_t mask, int distance)
{
	uint64x2_t differ = (bits ^ bits >> distance) & mask;

	return bits ^ differ ^ differ << distance;
}

static inline uint8x16_t transpose(uint8x16_t bytes)
{
	uint64x2_t bits = swap_bits(vreinterpretq_u64_u8(bytes), 0x00aa00aa00aa00aa, 7);

	bits = swap_bits(bits, 0x0000cccc0000cccc, 14);
	return vreinterpretq_u8_u64(swap_bits(bits, 0xf0f0f0f0, 28));
}

/* What red and blue have beyond green's change, and green's. */
static inline uint8x16x3_t changes_of(const uint8_t *pixels, const uint8_t *above)
{
	uint8x16x3_t now = vld3q_u8(pixels), was = vld3q_u8(above);
	uint8x16_t green = now.val[1] - was.val[1];

	return (uint8x16x3_t){ { now.val[0] - was.val[0] - green, green,
		now.val[2] - was.val[2] - green } };
}

static inline void apply(uint8_t *pixels, const uint8_t *above, uint8x16x3_t changes)
{
	uint8x16x3_t sum = vld3q_u8(above);

	sum.val[0] += changes.val[1] + changes.val[0];
	sum.val[1] += changes.val[1];
	sum.val[2] += changes.val[1] + changes.val[2];
	vst3q_u8(pixels, sum);
}

/* Returns the width. */
static inline size_t pack_group(uint8_t **out, uint8x16_t values)
{
	uint8x16_t bits = transpose((values + values) ^ vcltzq_s8(vreinterpretq_s8_u8(values)));
	uint8x16_t planes = vzip1q_u8(bits, vextq_u8(bits, bits, 8));
	size_t width = vmaxvq_u8(vtstq_u8(planes, planes) & widths_with);

	vst1q_u8(*out, planes);
	*out += 2 * width;
	return width;
}

static inline uint8x16_t unpack_group(const uint8_t **in, size_t width)
{
	static const uint8x16_t apart = { 0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15 };
	uint8x16_t planes = vld1q_u8(*in) & vcleq_u8(widths_with, vdupq_n_u8(width));
	uint8x16_t numbers = transpose(vqtbl1q_u8(planes, apart));

	*in += 2 * width;
	return numbers >> 1 ^ vtstq_u8(numbers, vdupq_n_u8(1));
}

uint8_t *bitpack_pack_neon(uint8_t *out, const uint8_t *pixels, const uint8_t *above, size_t blocks)
{
	for (; blocks > 0; blocks--, pixels += BITPACK_BLOCK_BYTES, above += BITPACK_BLOCK_BYTES) {
		uint8x16x3_t first = changes_of(pixels, above);
		uint8x16x3_t second = changes_of(pixels + GROUP_BYTES, above + GROUP_BYTES);
		uint8_t *widths = out;

		out += 3;
#pragma GCC unroll 3
		for (int channel = 0; channel < 3; channel++) {
			size_t width = pack_group(&out, first.val[channel]);

			widths[channel] = width | pack_group(&out, second.val[channel]) << 4;
		}
	}
	return out;
}

const uint8_t *bitpack_unpack_neon(
	uint8_t *pixels, const uint8_t *above, size_t blocks, const uint8_t *in, const uint8_t *end)
{
	for (; blocks > 0; blocks--, pixels += BITPACK_BLOCK_BYTES, above += BITPACK_BLOCK_BYTES) {
		if (!bitpack_block_is_safe(in, end))
			return bitpack_unpack_c(pixels, above, blocks, in, end);

		const uint8_t *widths = in;
		uint8x16x3_t first, second;

		in += 3;
#pragma GCC unroll 3
		for (int channel = 0; channel < 3; channel++) {
			first.val[channel] = unpack_group(&in, widths[channel] & 0xf);
			second.val[channel] = unpack_group(&in, widths[channel] >> 4);
		}
		apply(pixels, above, first);
		apply(pixels + GROUP_BYTES, above + GROUP_BYTES, second);
	}
	return in;
}
#endif
