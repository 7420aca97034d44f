/* The bytes that each packet board sends, held against the protocols' own examples. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "node/boards/board.h"
#include "tests/support/test.h"

#define MACS "112233445566 222233445566 "
#define ACN "0010 0000 4153432D45312E3137000000 "
#define ARTNET "4172742D4E657400 "

/* Keeps one of the writes that it is given. */
struct recorder {
	struct port port;
	int count, wanted;
	uint8_t bytes[8192];
	size_t size;
};

static void record(struct port *port, struct bytes bytes)
{
	struct recorder *recorder = (struct recorder *)port;

	if (recorder->count++ != recorder->wanted)
		return;
	assert_true(bytes.size <= sizeof recorder->bytes);
	memcpy(recorder->bytes, bytes.data, bytes.size);
	recorder->size = bytes.size;
}

static void skip_wait(struct port *port, int64_t ns)
{
}

static const struct port_driver recorder_port = { .write = record, .wait = skip_wait };

/*
 * One pixel is red. The board is scanned twice and darkened, and write `index` is examined.
 * In `want`, "@n" moves to offset n. Bytes that it does not give are zero, unless `partial`.
 */
static const struct row {
	const char *name, *board;
	int x, y, index;
	size_t size;
	const char *want;
	bool partial;
} rows[] = {
	{ "max7219: test off", "max7219,chain=2", 0, 0, 0, 4, "0F00 0F00", false },
	{ "max7219: all rows", "max7219,chain=2", 0, 0, 1, 4, "0B07 0B07", false },
	{ "max7219: no decode", "max7219,chain=2", 0, 0, 2, 4, "0900 0900", false },
	{ "max7219: intensity", "max7219,chain=2", 0, 0, 3, 4, "0A07 0A07", false },
	{ "max7219: the first word is the leftmost", "max7219,chain=2", 0, 0, 4, 4, "0180 0100",
		false },
	{ "max7219: a four-in-one", "max7219:32x8", 30, 7, 11, 8, "0800 0800 0800 0802", false },
	{ "max7219: fed from the left", "max7219:16x8,rotate=180", 0, 0, 11, 4, "0800 0801",
		false },
	{ "max7219: run", "max7219,chain=2", 0, 0, 12, 4, "0C01 0C01", false },
	{ "max7219: shut down", "max7219,chain=2", 0, 0, 26, 4, "0C00 0C00", false },

	{ "ws2812: red at 2.4 MHz", "ws2812:1x1", 0, 0, 0, 9 + 90, "924924 DB6DB6 924924", false },
	{ "ws2812: red at 6.4 MHz", "ws2812:1x1,bits=8", 0, 0, 0, 24 + 240,
		"C0C0C0C0C0C0C0C0 F0F0F0F0F0F0F0F0 C0C0C0C0C0C0C0C0", false },
	{ "ws2812: a lead-in", "ws2812:1x1,lead-in=yes", 0, 0, 0, 189, "@90 924924 DB6DB6 924924",
		false },
	{ "ws2812: the second row runs back", "ws2812:3x2", 2, 1, 0, 54 + 90, "@30 DB6DB6", true },
	{ "ws2812: 445 pixels fit 4096 bytes", "ws2812:445x1", 0, 0, 0, 4095, "92", true },
	{ "ws2812: dark", "ws2812:1x1", 0, 0, 2, 99, "924924 924924 924924", false },

	{ "colorlight: brightness", "colorlight:1x2", 0, 1, 0, 77, MACS "0A FFFFFF FF", false },
	{ "colorlight: a row", "colorlight:1x2", 0, 1, 2, 24, MACS "55 0001 0000 0001 0888 0000FF",
		false },
	{ "colorlight: sync", "colorlight:1x2", 0, 1, 3, 112, MACS "01 07 @35 FF 05 00 FFFFFF",
		false },
	{ "colorlight: a long row is split", "colorlight:498x1,order=rgb", 497, 0, 2, 24,
		MACS "55 0000 01F1 0001 0888 FF0000", false },
	{ "colorlight 13: brightness twice", "colorlight:1x1,firmware=13", 0, 0, 1, 77, "@12 0A",
		true },
	{ "colorlight 13: sync twice", "colorlight:1x1,firmware=13", 0, 0, 4, 112, "@12 01", true },

	{ "ddp: one pixel", "ddp:1x1", 0, 0, 0, 13, "41 01 0B 01 00000000 0003 FF0000", false },
	{ "ddp: no push before the end", "ddp:481x1", 480, 0, 0, 1450, "40 01 0B 01 00000000 05A0",
		false },
	{ "ddp: the offset is in bytes", "ddp:481x1", 480, 0, 1, 13,
		"41 02 0B 01 000005A0 0003 FF0000", false },
	{ "ddp: the sequence skips 0", "ddp:480x16", 0, 0, 15, 1450, "41 01", true },
	{ "ddp: columns from the bottom right", "ddp:2x2,along=columns,start=bottom-right", 1, 0, 0,
		22, "@13 FF", true },
	{ "ddp: dark", "ddp:1x1", 0, 0, 2, 13, "41 03 0B 01 00000000 0003", false },

	{ "e131: one pixel", "e131:1x1,sync=no", 0, 0, 0, 129,
		ACN
		"7071 00000004 @38 705B 00000002 @108 64 0000 01 00 0001 700E 02A1 0000 0001 0004 00 FF0000",
		true },
	{ "e131: the next universe", "e131:171x1,universe=9", 170, 0, 1, 129,
		"@109 0009 01 00 000A @126 FF", true },
	{ "e131: sync", "e131:1x1,sync-universe=700", 0, 0, 1, 49,
		ACN "7021 00000008 @38 700B 00000001 01 02BC 0000", true },
	{ "e131: a repeat has a new sequence", "e131:1x1,sync=no", 0, 0, 1, 129, "@111 02", true },
	{ "e131: black, then", "e131:1x1,sync=no", 0, 0, 2, 129, "@112 00 @126 000000", true },
	{ "e131: terminated three times", "e131:1x1,sync=no", 0, 0, 5, 129, "@111 06 40", true },

	{ "artnet: one pixel", "artnet:1x1", 0, 0, 0, 22,
		ARTNET "0050 000E 01 00 0000 0004 FF000000", false },
	{ "artnet: the universe is little-endian", "artnet:2x1,universe=255,pixels=1", 1, 0, 1, 22,
		"@14 0001 0004 FF", true },
	{ "artnet: sync", "artnet:1x1", 0, 0, 1, 14, ARTNET "0052 000E 0000", false },
};

static void spell(uint8_t *out, const char *text)
{
	for (size_t at = 0; *text; text += strspn(text, " ")) {
		char *end;

		if (*text == '@') {
			at = strtoul(text + 1, &end, 10);
			text = end;
		} else {
			out[at++] = strtoul((char[]){ text[0], text[1], '\0' }, NULL, 16);
			text += 2;
		}
	}
}

static void check_row(void **state)
{
	const struct row *row = *state;
	struct recorder recorder = { .port.driver = &recorder_port, .wanted = row->index };
	uint8_t want[sizeof recorder.bytes] = { 0 };
	struct error err;
	struct board *board = board_create(row->board, &err);

	assert_ok(board, &err);

	struct image *picture = image_create(board->width, board->height);
	void *prepared = xcalloc(board->prepared_size, 1);

	image_at(picture, row->x, row->y)[0] = 255;
	board->driver->prepare(board, picture, &TONE_PLAIN, prepared);
	board->driver->scan(board, prepared, &recorder.port);
	board->driver->scan(board, prepared, &recorder.port);
	board->driver->darken(board, &recorder.port);

	assert_int_equal(recorder.size, row->size);
	if (row->partial)
		memcpy(want, recorder.bytes, sizeof want);
	spell(want, row->want);
	assert_memory_equal(recorder.bytes, want, row->size);
	free(prepared);
	image_destroy(picture);
	board_destroy(board);
}

/* White at half the light, with no green. */
static const struct dimming {
	const char *name;
	uint32_t want;
} dimmings[] = {
	{ "ws2812", 0xba00ba }, { "ddp", 0xba00ba }, { "e131,linear=yes,order=brg", 0xba00ba },
	{ "colorlight", 0xba00ba }, { "framebuffer:4x4", 0xba00ba },
	{ "max7219,intensity=15", 0xb70000 }, /* the step below: 15 of 31 */
};

static void check_dimming(void **state)
{
	const struct dimming *row = *state;
	struct tone tone = { .level = 0.5, .gamma = 2.2, .gain = { 1, 0, 1 } };
	struct scan_report report;
	struct error err;
	struct board *board = board_create(row->name, &err);

	assert_ok(board, &err);

	struct port *port = board_connect(board, &sim_port, NULL, &err);
	struct image *picture = image_create(board->width, board->height);
	void *prepared = xcalloc(board->prepared_size, 1);

	image_fill(picture, (struct rgb){ 255, 255, 255 });
	board->driver->prepare(board, picture, &tone, prepared);
	assert_ok(port && board_scan(board, prepared, port, &report, &err), &err);
	port->driver->read_light(port, picture);
	assert_int_equal(pixel_at(picture, 1, 1), row->want);
	assert_ok(board_disconnect(board, port, &err), &err);
	free(prepared);
	image_destroy(picture);
	board_destroy(board);
}

static const struct mistake {
	const char *name, *message;
} mistakes[] = {
	{ "max7219:8x16", "cannot be 8x16" },
	{ "max7219:32x8,chain=65", "260 chips" },
	{ "e131:171x1,universe=63999", "universes 63999 to 64000" },
	{ "artnet:2x1,universe=32767,pixels=1", "artnet ends at 32767" },
	{ "ws2812,bits=4", "Use one of: 3, 8" },
};

static void check_mistake(void **state)
{
	const struct mistake *row = *state;
	struct error err;

	assert_null(board_create(row->name, &err));
	assert_contains(err.message, row->message);
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	TEST_ROWS(check_dimming, dimmings);
	TEST_ROWS(check_mistake, mistakes);
	return tests_run();
}
