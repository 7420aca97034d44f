#include "proto/pixel/tile.h"

#include <stdlib.h>

#include "tests/support/test.h"

enum look {
	NOISE,
	FLAT,
	GRAINY,
	CHECKED,
};

static const struct row {
	const char *name;
	enum look look;
	unsigned codecs;
	enum tile_codec want;
} rows[] = {
	{ "a flat tile goes as LZ4", FLAT, TILE_CODECS_ALL, TILE_LZ4 },
	{ "so does a checkerboard", CHECKED, TILE_CODECS_ALL, TILE_LZ4 },
	{ "noise goes raw", NOISE, TILE_CODECS_ALL, TILE_RAW },
	{ "a photograph is bit-packed", GRAINY, TILE_CODECS_ALL, TILE_BITPACK },
	{ "only an offered codec is used", FLAT, 1U << TILE_RAW, TILE_RAW },
};

static void check_row(void **state)
{
	const struct row *row = *state;
	uint64_t seed = 2;
	struct image *sent = seeded_image(&seed, 64, 32), *got = image_create(64, 32);
	struct image *taller = image_create(64, 33);
	uint8_t *coded = xcalloc(tile_bound(64, 32), 1);
	enum tile_codec codec;
	struct error err;

	if (row->look == FLAT)
		image_fill(sent, (struct rgb){ 1, 2, 3 });
	for (size_t i = 0; row->look == GRAINY && i < sent->stride * sent->height; i++)
		sent->pixels[i] = 100 + sent->pixels[i] % 8;
	for (size_t i = 0; row->look == CHECKED && i < sent->stride * sent->height; i++)
		sent->pixels[i] = (i / 3 + i / sent->stride) % 2 * 255;

	struct bytes data = { coded, tile_encode(sent, row->codecs, coded, &codec) };

	assert_int_equal(codec, row->want);
	assert_ok(tile_decode(got, codec, data, &err), &err);
	assert_images_equal(got, sent);
	assert_false(tile_decode(taller, codec, data, &err));
	assert_false(tile_decode(got, codec, (struct bytes){ coded, data.size - 1 }, &err));
	assert_false(tile_decode(got, TILE_CODEC_COUNT, data, &err));
	free(coded);
	image_destroy(sent);
	image_destroy(got);
	image_destroy(taller);
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	return tests_run();
}
