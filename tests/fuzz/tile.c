/* The tile codecs. An input starts with a width and a height. */
#include "proto/pixel/tile.h"

#include <string.h>

#include "proto/pixel/bitpack.h"
#include "tests/fuzz/fuzz.h"

static struct image *take_image(struct bytes *input)
{
	int width = 1 + take_byte(input);

	return image_create(width, 1 + take_byte(input) % 8);
}

static void read_tile(struct bytes input)
{
	struct image *tile = take_image(&input);
	int64_t codec = take_byte(&input) % (TILE_CODEC_COUNT + 1);
	struct error err = { 0 };

	explained(tile_decode(tile, codec, input, &err), &err);
	image_destroy(tile);
}

/* Every decoder that this processor has gives one verdict and one picture. The last is plain C. */
static void compare_decoders(struct bytes input)
{
	const struct bitpack_kernel *kernel = bitpack_best();
	struct image *first = take_image(&input), *other = image_clone(first);

	take_byte(&input);

	bool ok = bitpack_decode(kernel, first, input);

	while (kernel++->unpack != bitpack_unpack_c) {
		image_fill(other, (struct rgb){ 1, 2, 3 });
		require(bitpack_decode(kernel, other, input) == ok);
		require(!ok || image_equal(first, other));
	}
	image_destroy(first);
	image_destroy(other);
}

static void round_trip(struct bytes input)
{
	struct image *tile = take_image(&input), *back = image_clone(tile);
	unsigned codecs = take_byte(&input) & TILE_CODECS_ALL;
	uint8_t *code = xcalloc(tile_bound(tile->width, tile->height), 1);
	enum tile_codec codec;
	struct error err;

	for (size_t i = 0; input.size && i < tile->stride * tile->height; i++)
		tile->pixels[i] = input.data[i % input.size];

	size_t size = tile_encode(tile, codecs, code, &codec);

	require(tile_decode(back, codec, (struct bytes){ code, size }, &err));
	require(image_equal(tile, back));
	free(code);
	image_destroy(tile);
	image_destroy(back);
}

static void sow_tile(uint8_t width, uint8_t height, size_t grain)
{
	struct image *tile = image_create(width, height);
	uint8_t seed[4096] = { width - 1, height - 1, TILE_BITPACK };
	enum tile_codec codec;

	for (size_t i = 0; i < tile->stride * height; i++)
		tile->pixels[i] = i * i % grain;
	sow((struct bytes){ seed, 3 + bitpack_encode(bitpack_best(), tile, seed + 3) });

	size_t size = tile_encode(tile, TILE_CODECS_BASELINE, seed + 3, &codec);

	seed[2] = codec;
	sow((struct bytes){ seed, 3 + size });
	image_destroy(tile);
}

static void sow_tiles(void)
{
	sow_tile(1, 1, 251);
	sow_tile(33, 2, 5);
	sow_tile(64, 3, 251);
	sow_tile(130, 4, 17);
}

const struct subject subjects[] = {
	{ "tile", read_tile, .make_seeds = sow_tiles },
	{ "decoders", compare_decoders, .make_seeds = sow_tiles },
	{ "round-trip", round_trip, .make_seeds = sow_tiles },
	{ 0 },
};
