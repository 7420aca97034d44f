#include "proto/tile.h"

#include <assert.h>
#include <inttypes.h>
#include <limits.h>
#include <lz4.h>
#include <string.h>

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

static bool (*const decoders[TILE_CODEC_COUNT])(struct image *tile, struct bytes data) = {
	[TILE_RAW] = decode_raw,
	[TILE_LZ4] = decode_lz4,
};

size_t tile_bound(int width, int height)
{
	return (size_t)width * height * 3;
}

size_t tile_encode(const struct image *tile, unsigned codecs, uint8_t *out, enum tile_codec *codec)
{
	int size = (int)raw_size(tile), packed = 0;

	/* LZ4 gives up when it cannot beat raw. */
	if (codecs & 1U << TILE_LZ4)
		packed = LZ4_compress_default((char *)tile->pixels, (char *)out, size, size - 1);
	*codec = packed > 0 ? TILE_LZ4 : TILE_RAW;
	if (packed > 0)
		return packed;
	memcpy(out, tile->pixels, size);
	return size;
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
