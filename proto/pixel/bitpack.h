/*
 * A lossless code for video, made of steps that vector units are good at. Each pixel has the one
 * above taken from it, and its red and blue then lose its green, which leaves small numbers. Each
 * 16 of them keep only the bit planes that they use. docs/link.md gives the format.
 */
#pragma once

#include "proto/base/cpu.h"
#include "proto/pixel/image.h"

#define BITPACK_GROUP 16 /* numbers that share a width */
#define BITPACK_BLOCK 32 /* pixels: two groups of each channel */
#define BITPACK_BLOCK_BYTES ((size_t)BITPACK_BLOCK * 3)
#define BITPACK_BLOCK_MAX (3 + BITPACK_BLOCK_BYTES) /* as coded */

/* Returns the end of the code. It may write BITPACK_BLOCK_MAX for each block. */
typedef uint8_t *bitpack_packer(
	uint8_t *out, const uint8_t *pixels, const uint8_t *above, size_t blocks);
/* Returns the end of what it read, or NULL if the code is wrong or runs past `end`. */
typedef const uint8_t *bitpack_unpacker(uint8_t *pixels, const uint8_t *above, size_t blocks,
	const uint8_t *in, const uint8_t *end);

bitpack_packer bitpack_pack_c, bitpack_pack_avx2, bitpack_pack_neon;
bitpack_unpacker bitpack_unpack_c, bitpack_unpack_avx2, bitpack_unpack_neon;

/* Best first; the last is plain C, which defines the others. */
extern const struct bitpack_kernel {
	const char *name;
	enum cpu_level needs;
	bitpack_packer *pack;
	bitpack_unpacker *unpack;
} bitpack_kernels[];

const struct bitpack_kernel *bitpack_best(void);

/* The room that bitpack_encode() needs. */
size_t bitpack_bound(int width, int height);
size_t bitpack_encode(const struct bitpack_kernel *kernel, const struct image *image, uint8_t *out);
/* Fails unless the data is exactly one picture of the image's size. */
bool bitpack_decode(const struct bitpack_kernel *kernel, struct image *image, struct bytes data);

/* For the vector versions: whether they can read a block's six groups whole, and safely. */
static inline bool bitpack_block_is_safe(const uint8_t *in, const uint8_t *end)
{
	if ((size_t)(end - in) < BITPACK_BLOCK_MAX)
		return false;

	uint32_t widths = in[0] | in[1] << 8 | in[2] << 16;

	/* A width over 8 has its top bit and another. */
	return !(widths & ((widths & 0x777777) + 0x777777) & 0x888888);
}
