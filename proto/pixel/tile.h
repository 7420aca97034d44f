/* Lossless coding of a tile's pixels. Each tile decodes on its own. */
#pragma once

#include "proto/base/error.h"
#include "proto/pixel/image.h"

/* These numbers travel on the link. */
enum tile_codec {
	TILE_RAW = 0,
	TILE_LZ4 = 1,
	TILE_BITPACK = 2,
	TILE_CODEC_COUNT,
};

/* A set of codecs has bit n for codec n. Every peer reads the baseline. */
#define TILE_CODECS_BASELINE (1U << TILE_RAW | 1U << TILE_LZ4)
#define TILE_CODECS_ALL ((1U << TILE_CODEC_COUNT) - 1)

/* The room that tile_encode() needs. */
size_t tile_bound(int width, int height);
/* Picks one of `codecs` and returns the coded size. Images here have no padding between rows. */
size_t tile_encode(const struct image *tile, unsigned codecs, uint8_t *out, enum tile_codec *codec);
/* Fails unless the data is exactly one picture of the tile's size. */
bool tile_decode(struct image *tile, int64_t codec, struct bytes data, struct error *err);
