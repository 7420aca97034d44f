#include "proto/pixel/bitpack.h"

#include <string.h>

#define GREEN 1

/* What lies above the first row. It is not const, so that it takes no room in the program. */
static uint8_t black[IMAGE_MAX_SIDE * 3];

/* 0, -1, 1, -2 become 0, 1, 2, 3. */
static uint8_t zigzag(uint8_t value)
{
	return value << 1 ^ -(value >> 7);
}

static uint8_t unzigzag(uint8_t value)
{
	return value >> 1 ^ -(value & 1);
}

/* Flips an 8 by 8 matrix of bits: three swaps, of ever larger squares across the diagonal. */
static uint64_t transpose(uint64_t bits)
{
	static const uint64_t masks[] = { 0x00aa00aa00aa00aa, 0x0000cccc0000cccc, 0xf0f0f0f0 };

	for (int step = 0; step < 3; step++) {
		uint64_t differ = (bits ^ bits >> (7 << step)) & masks[step];

		bits ^= differ ^ differ << (7 << step);
	}
	return bits;
}

/* Byte i of the result has bit i of every `from_step`th byte. */
static void transpose_bytes(uint8_t *to, size_t to_step, const uint8_t *from, size_t from_step)
{
	uint64_t bits = 0;

	for (size_t i = 0; i < 8; i++)
		bits |= (uint64_t)from[i * from_step] << 8 * i;
	bits = transpose(bits);
	for (size_t i = 0; i < 8; i++)
		to[i * to_step] = bits >> 8 * i;
}

/* Writes all eight planes, and returns how many of them count. */
static size_t pack_group(uint8_t *out, const uint8_t numbers[BITPACK_GROUP])
{
	size_t width = 8;

	transpose_bytes(out, 2, numbers, 1);
	transpose_bytes(out + 1, 2, numbers + 8, 1);
	while (width && !(out[2 * width - 2] | out[2 * width - 1]))
		width--;
	return width;
}

static void unpack_group(uint8_t numbers[BITPACK_GROUP], const uint8_t *in, size_t width)
{
	uint8_t planes[BITPACK_GROUP] = { 0 };

	memcpy(planes, in, 2 * width);
	transpose_bytes(numbers, 1, planes, 2);
	transpose_bytes(numbers + 8, 1, planes + 1, 2);
}

uint8_t *bitpack_pack_c(uint8_t *out, const uint8_t *pixels, const uint8_t *above, size_t blocks)
{
	for (; blocks > 0; blocks--) {
		uint8_t numbers[3][BITPACK_BLOCK], *widths = memset(out, 0, 3);

		for (int i = 0; i < BITPACK_BLOCK; i++, pixels += 3, above += 3) {
			uint8_t green = pixels[GREEN] - above[GREEN];

			numbers[0][i] = zigzag(pixels[0] - above[0] - green);
			numbers[1][i] = zigzag(green);
			numbers[2][i] = zigzag(pixels[2] - above[2] - green);
		}
		out += 3;
		for (size_t group = 0; group < 6; group++) {
			size_t width =
				pack_group(out, &numbers[group / 2][group % 2 * BITPACK_GROUP]);

			widths[group / 2] |= width << group % 2 * 4;
			out += 2 * width;
		}
	}
	return out;
}

const uint8_t *bitpack_unpack_c(
	uint8_t *pixels, const uint8_t *above, size_t blocks, const uint8_t *in, const uint8_t *end)
{
	for (; blocks > 0; blocks--) {
		const uint8_t *widths = in;
		uint8_t numbers[3][BITPACK_BLOCK];

		if (end - in < 3)
			return NULL;
		in += 3;
		for (size_t group = 0; group < 6; group++) {
			size_t width = widths[group / 2] >> group % 2 * 4 & 0xf;

			if (width > 8 || (size_t)(end - in) < 2 * width)
				return NULL;
			unpack_group(&numbers[group / 2][group % 2 * BITPACK_GROUP], in, width);
			in += 2 * width;
		}
		for (int i = 0; i < BITPACK_BLOCK; i++, pixels += 3, above += 3) {
			uint8_t green = unzigzag(numbers[GREEN][i]);

			pixels[0] = above[0] + green + unzigzag(numbers[0][i]);
			pixels[1] = above[1] + green;
			pixels[2] = above[2] + green + unzigzag(numbers[2][i]);
		}
	}
	return in;
}

const struct bitpack_kernel bitpack_kernels[] = {
#if defined(__x86_64__)
	{ "avx2", CPU_AVX2, bitpack_pack_avx2, bitpack_unpack_avx2 },
#elif defined(__aarch64__)
	{ "neon", CPU_NEON, bitpack_pack_neon, bitpack_unpack_neon },
#endif
	{ "c", CPU_PLAIN, bitpack_pack_c, bitpack_unpack_c },
};

const struct bitpack_kernel *bitpack_best(void)
{
	const struct bitpack_kernel *kernel = bitpack_kernels;

	while (!cpu_has(kernel->needs))
		kernel++;
	return kernel;
}

size_t bitpack_bound(int width, int height)
{
	return (size_t)(width + BITPACK_BLOCK - 1) / BITPACK_BLOCK * height * BITPACK_BLOCK_MAX;
}

size_t bitpack_encode(const struct bitpack_kernel *kernel, const struct image *image, uint8_t *out)
{
	size_t blocks = image->width / BITPACK_BLOCK, whole = blocks * BITPACK_BLOCK_BYTES;
	size_t rest = (size_t)image->width * 3 - whole;
	uint8_t tails[2][BITPACK_BLOCK_BYTES] = { 0 }, *end = out;

	for (int y = 0; y < image->height; y++) {
		const uint8_t *row = image_at(image, 0, y);

		end = kernel->pack(end, row, y ? row - image->stride : black, blocks);
		if (rest)
			end = kernel->pack(
				end, memcpy(tails[y & 1], row + whole, rest), tails[~y & 1], 1);
	}
	return end - out;
}

bool bitpack_decode(const struct bitpack_kernel *kernel, struct image *image, struct bytes data)
{
	size_t blocks = image->width / BITPACK_BLOCK, whole = blocks * BITPACK_BLOCK_BYTES;
	size_t rest = (size_t)image->width * 3 - whole;
	uint8_t tails[2][BITPACK_BLOCK_BYTES] = { 0 };

	if (data.size == 0)
		return false;

	const uint8_t *in = data.data, *end = in + data.size;

	for (int y = 0; in && y < image->height; y++) {
		uint8_t *row = image_at(image, 0, y);

		in = kernel->unpack(row, y ? row - image->stride : black, blocks, in, end);
		if (in && rest) {
			in = kernel->unpack(tails[y & 1], tails[~y & 1], 1, in, end);
			memcpy(row + whole, tails[y & 1], rest);
		}
	}
	return in == end;
}
