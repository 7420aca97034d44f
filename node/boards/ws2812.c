/* WS2812 matrices. SPI makes the waveform: each bit becomes a short run of ones, then of zeros. */
#include <string.h>

#include "node/boards/strip.h"

/* Old parts latch after 50 us of low, and new ones after 280. */
#define RESET_US 300

static const struct encoding {
	int hz, bits;
	uint8_t symbols[2];
} encodings[] = {
	{ 2400000, 3, { 04, 06 } },     /* high for 417 or 833 ns */
	{ 6400000, 8, { 0xc0, 0xf0 } }, /* 313 or 625 ns */
};

static const struct spec_option options[] = {
	STRIP_OPTIONS(true, true),
	{ .name = "bits",
		.help = "SPI bits for each of the LEDs' bits",
		.choices = (const char *const[]){ "3", "8", NULL } },
	{ .name = "lead-in",
		.help = "start with a reset too, if MOSI idles high",
		.choices = spec_no_yes },
};

struct ws2812 {
	struct strip strip;
	const struct encoding *encoding;
	size_t lead_size;
	uint8_t dark[]; /* black, ready to send; then room for the strip's bytes */
};

static void encode(const struct ws2812 *ws2812, const uint8_t *levels, uint8_t *out)
{
	const struct encoding *encoding = ws2812->encoding;

	out += ws2812->lead_size;
	for (size_t i = 0; i < strip_size(&ws2812->strip); i++) {
		uint64_t wave = 0;

		for (int bit = 7; bit >= 0; bit--)
			wave = wave << encoding->bits | encoding->symbols[levels[i] >> bit & 1];
		for (int byte = encoding->bits - 1; byte >= 0; byte--)
			*out++ = wave >> 8 * byte;
	}
}

static bool ws2812_open(struct board *board, struct error *err)
{
	const struct encoding *encoding = &encodings[spec_value(&board->spec, "bits")];
	size_t reset_size = (size_t)encoding->hz / 1000 * RESET_US / 1000 / 8;
	size_t lead_size = spec_value(&board->spec, "lead-in") ? reset_size : 0;
	struct strip strip = { 0 };

	if (!strip_open(&strip, board, "grb", err))
		return false;
	board->prepared_size = lead_size + strip_size(&strip) * encoding->bits + reset_size;
	board->feed.spi_hz = encoding->hz;

	struct ws2812 *ws2812 = board->state =
		xcalloc(1, sizeof *ws2812 + board->prepared_size + strip_size(&strip));

	ws2812->strip = strip;
	ws2812->encoding = encoding;
	ws2812->lead_size = lead_size;
	encode(ws2812, ws2812->dark + board->prepared_size, ws2812->dark);
	return true;
}

static void ws2812_prepare(
	struct board *board, const struct image *picture, const struct tone *tone, void *prepared)
{
	struct ws2812 *ws2812 = board->state;
	uint8_t *levels = ws2812->dark + board->prepared_size;

	strip_fill(&ws2812->strip, picture, tone, levels);
	memset(prepared, 0, board->prepared_size);
	encode(ws2812, levels, prepared);
}

/* One transfer, since a gap between two could latch half a picture. */
static void ws2812_scan(const struct board *board, const void *prepared, struct port *port)
{
	port_write(port, prepared, board->prepared_size);
}

static void ws2812_darken(const struct board *board, struct port *port)
{
	ws2812_scan(board, ((const struct ws2812 *)board->state)->dark, port);
}

const struct board_driver ws2812_board = {
	.form = {
		.kind = "ws2812",
		.help = "WS2812 (NeoPixel) matrices, on SPI's data line",
		.argument = "WxH",
		.initial = "16x16",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.carrier = CARRIER_SPI,
	.repeat_ns = NS_PER_S,
	.open = ws2812_open,
	.prepare = ws2812_prepare,
	.scan = ws2812_scan,
	.darken = ws2812_darken,
};
