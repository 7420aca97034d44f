/* The tile codec, with its choice for each tile, beside LZ4 alone, on a real server's frames. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "proto/pixel/tile.h"
#include "tests/bench/film.h"
#include "tests/bench/measure.h"
#include "tests/system/client.h"

#define FRAMES 28
#define FRAME_GAP_MS 500
#define TICKER "Flight 204 to Tehran is boarding at gate 7 · เที่ยวบิน 204 เชิญขึ้นเครื่อง · پرواز ۲۰۴"

static const struct sample {
	const char *name, *item;
	int width, height, tile_width, tile_height;
} samples[] = {
	{ "video", "'type': 'media', 'media': 'clip', 'fit': 'stretch'", 1024, 512, 128, 64 },
	{ "video on small boards", "'type': 'media', 'media': 'clip', 'fit': 'stretch'", 192, 64,
		64, 32 },
	{ "a ticker", "'type': 'text', 'text': '" TICKER "', 'speed': 200", 1024, 64, 128, 64 },
	{ "a ticker in a pixel font", "'type': 'text', 'color': 'orange', 'text': '" TICKER "'",
		128, 16, 64, 16 },
	{ "a page of text",
		"'type': 'text', 'wrap': true, 'background': 'navy', 'text': '" TICKER "'", 512,
		256, 128, 64 },
	{ "dense white text", "'type': 'text', 'wrap': true, 'text': '" TICKER "'", 128, 64, 64,
		32 },
	{ "a checkerboard", "'type': 'media', 'media': 'checks'", 128, 64, 128, 64 },
	{ "colour bars", "'type': 'pattern', 'pattern': 'bars'", 1024, 512, 128, 64 },
	{ "a grid", "'type': 'pattern', 'pattern': 'grid'", 1024, 512, 128, 64 },
};

struct coded {
	enum tile_codec codec;
	struct bytes data;
};

static LIST_OF(struct image *) tiles;

/* One contender's codes for all the tiles. */
struct side {
	unsigned codecs;
	struct coded *codes;
	uint8_t *room;
	size_t size;
};

static void upload_checkerboard(void)
{
	struct image *checks = kept(image_create(128, 64));

	for (int y = 0; y < checks->height; y++)
		for (int x = y % 2; x < checks->width; x += 2)
			memset(image_at(checks, x, y), 255, 3);
	upload_image("checks", checks);
}

static void cut_frames(const struct sample *sample)
{
	call("PUT", "/walls/w",
		text_of("{'width': %d, 'height': %d}", sample->width, sample->height));
	call("PUT", "/playlists/p", text_of("{'items': [{%s}]}", sample->item));
	for (int frame = 0; frame < FRAMES; frame++) {
		const struct image *canvas = get_image(
			text_of("/playlists/p/frame.png?wall=w&t_ms=%d", frame * FRAME_GAP_MS));
		struct rect area = { .width = sample->tile_width, .height = sample->tile_height };

		for (area.y = 0; area.y < sample->height; area.y += area.height) {
			for (area.x = 0; area.x < sample->width; area.x += area.width) {
				struct image view = image_view(canvas, area);

				tiles.at = xrealloc(tiles.at, tiles.count + 1, sizeof *tiles.at);
				tiles.at[tiles.count++] = kept(image_clone(&view));
			}
		}
	}
}

static void encode_all(void *context)
{
	struct side *side = context;

	side->size = 0;
	for (size_t i = 0; i < tiles.count; i++) {
		uint8_t *out = side->room + side->size;
		size_t size = tile_encode(tiles.at[i], side->codecs, out, &side->codes[i].codec);

		side->codes[i].data = (struct bytes){ out, size };
		side->size += size;
	}
}

static void decode_all(void *context)
{
	const struct side *side = context;
	struct image *tile = image_clone(tiles.at[0]);
	struct error err;

	for (size_t i = 0; i < tiles.count; i++)
		assert_ok(tile_decode(tile, side->codes[i].codec, side->codes[i].data, &err), &err);
	assert_images_equal(tile, tiles.at[tiles.count - 1]);
	image_destroy(tile);
}

static void measure(void **state)
{
	const struct sample *sample = *state;
	struct side ours = { .codecs = TILE_CODECS_ALL }, lz4 = { .codecs = TILE_CODECS_BASELINE };
	void *sides[] = { &ours, &lz4 };
	double encode_ms[2], decode_ms[2], pixels = (double)FRAMES * sample->width * sample->height;

	rig_start();
	upload_file("clip", film_source());
	upload_checkerboard();
	cut_frames(sample);
	for (size_t i = 0; i < ARRAY_LEN(sides); i++) {
		struct side *side = sides[i];

		side->codes = xcalloc(tiles.count, sizeof *side->codes);
		side->room =
			xcalloc(tiles.count, tile_bound(sample->tile_width, sample->tile_height));
	}
	race_ms(encode_all, sides, encode_ms);
	race_ms(decode_all, sides, decode_ms);
	printf("%s: %.2f times smaller than raw, and %.3f of LZ4's size\n", sample->name,
		3 * pixels / (double)ours.size, (double)ours.size / (double)lz4.size);
	printf("  encoding: %.2f ns a pixel, %.1f times as fast as LZ4\n",
		encode_ms[0] * 1e6 / pixels, encode_ms[1] / encode_ms[0]);
	printf("  decoding: %.2f ns a pixel, %.1f times as fast as LZ4\n",
		decode_ms[0] * 1e6 / pixels, decode_ms[1] / decode_ms[0]);
	for (size_t i = 0; i < ARRAY_LEN(sides); i++) {
		free(((struct side *)sides[i])->codes);
		free(((struct side *)sides[i])->room);
	}
	tiles.count = 0;
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST_ROWS(measure, samples);
	return tests_run();
}
