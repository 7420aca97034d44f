#include "proto/pixel/tile.h"

#include <assert.h>
#include <inttypes.h>
#include <limits.h>
#include <lz4.h>
#include <string.h>

#include "proto/pixel/bitpack.h"

/* Pixels from one sample to the next: a prime, so as not to fall in step with a pattern. */
#define SAMPLE_STEP 37

static size_t raw_size(const struct image *tile)
{
	assert(tile->stride == (size_t)tile->width * 3);
	return tile->stride * tile->height;
}

static bool decode_raw(struct image *tile, struct bytes data)
{
	if (data.size != raw_size(tile))
		return false;
	memcpy(tile->pixels, data.data, data.size);
	return true;
}

static bool decode_lz4(struct image *tile, struct bytes data)
{
	int size = (int)raw_size(tile);

	return data.size > 0 && data.size <= INT_MAX &&
		LZ4_decompress_safe((const char *)data.data, (char *)tile->pixels, (int)data.size,
			size) == size;
}

static bool decode_bitpack(struct image *tile, struct bytes data)
{
	return bitpack_decode(bitpack_best(), tile, data);
}

static bool (*const decoders[TILE_CODEC_COUNT])(struct image *tile, struct bytes data) = {
	[TILE_RAW] = decode_raw,
	[TILE_LZ4] = decode_lz4,
	[TILE_BITPACK] = decode_bitpack,
};

/* Room for one code beside another. */
size_t tile_bound(int width, int height)
{
	return (size_t)width * height * 3 + bitpack_bound(width, height);
}

/* 0 unless it takes less than `limit`. */
static size_t encode_lz4(const struct image *tile, uint8_t *out, size_t limit)
{
	return LZ4_compress_default(
		(const char *)tile->pixels, (char *)out, (int)raw_size(tile), (int)limit - 1);
}

/* A pixel, and the start of the next. */
static uint32_t four_bytes(const struct image *tile, size_t at)
{
	uint32_t bytes;

	memcpy(&bytes, tile->pixels + at, sizeof bytes);
	return bytes;
}

/*
 * LZ4 wins on text and graphics, but takes long to lose on video. What tells them apart is the
 * share of pixels that LZ4 must spell out: those that repeat neither the one before, nor the one
 * above, nor one of the few colours seen last.
 */
static bool lz4_may_win(const struct image *tile, size_t packed_size)
{
	const size_t step = 3 * SAMPLE_STEP, size = raw_size(tile);
	uint32_t seen[8] = { 0 };
	size_t fresh = 0;

	for (size_t at = tile->stride + 3; at + 4 <= size; at += step) {
		uint32_t here = four_bytes(tile, at), before = four_bytes(tile, at - 3);
		uint32_t above = four_bytes(tile, at - tile->stride);
		uint32_t *slot = &seen[here * 2654435761U >> 29];

		fresh += (here != before) & (here != above) & (here != *slot);
		*slot = here;
	}
	return fresh * step <= packed_size;
}

size_t tile_encode(const struct image *tile, unsigned codecs, uint8_t *out, enum tile_codec *codec)
{
	size_t best = raw_size(tile), size;
	uint8_t *spare = out;

	*codec = TILE_RAW;
	if (codecs & 1U << TILE_BITPACK &&
		(size = bitpack_encode(bitpack_best(), tile, out)) < best) {
		*codec = TILE_BITPACK;
		best = size;
		spare += size;
	}
	if (codecs & 1U << TILE_LZ4 && (*codec == TILE_RAW || lz4_may_win(tile, best)) &&
		(size = encode_lz4(tile, spare, best))) {
		*codec = TILE_LZ4;
		best = size;
		memmove(out, spare, size);
	}
	if (*codec == TILE_RAW)
		memcpy(out, tile->pixels, best);
	return best;
}

bool tile_decode(struct image *tile, int64_t codec, struct bytes data, struct error *err)
{
	if (codec < 0 || codec >= TILE_CODEC_COUNT)
		return error_set(err, ERROR_UNSUPPORTED,
			"Tile codec %" PRId64 " is unknown here. Upgrade this program.", codec);
	return decoders[codec](tile, data) ||
		error_set(err, ERROR_MALFORMED, "%zu bytes do not decode to a %dx%d tile.",
			data.size, tile->width, tile->height);
}
