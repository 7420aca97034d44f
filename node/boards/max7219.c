/* Chains of 8x8 modules on MAX7219 chips, wired as the FC-16 is. The chips scan by themselves. */
#include <math.h>

#include "node/boards/board.h"
#include "node/boards/modules.h"
#include "node/scan/dither.h"

#define SIDE 8
#define CHIPS_MAX 256

enum {
	REGISTER_ROW_0 = 0x01,
	REGISTER_DECODE = 0x09,
	REGISTER_INTENSITY = 0x0a,
	REGISTER_SCAN_LIMIT = 0x0b,
	REGISTER_RUN = 0x0c,
	REGISTER_TEST = 0x0f,
};

/* The rows follow it: for each, a byte for each chip, the farthest first. */
struct prepared {
	uint8_t intensity, running;
	uint8_t rows[];
};

static const struct spec_option options[] = {
	MODULES_OPTIONS(CHIPS_MAX),
	DITHER_OPTION,
	{ .name = "intensity",
		.help = "the chips' setting at full brightness",
		.initial = 7,
		.max = 15 },
	{ .name = "khz", .help = "the clock", .initial = 1000, .min = 10, .max = 10000 },
};

static int chip_count(const struct board *board)
{
	return board->width * board->height / (SIDE * SIDE);
}

static bool max7219_open(struct board *board, struct error *err)
{
	struct modules *modules = board->state = xcalloc(1, sizeof *modules);

	if (!modules_read(modules, &board->spec, 1, INLET_RIGHT, err))
		return false;
	board->width = modules->picture_width;
	board->height = modules->picture_height;
	if (modules->width % SIDE || modules->height != SIDE)
		return error_set(err, ERROR_INVALID,
			"A max7219 module cannot be %dx%d. Give a row of 8x8 blocks, such as 8x8 or "
			"32x8, and stack them with chain and rows.",
			modules->width, modules->height);
	board->prepared_size = sizeof(struct prepared) + SIDE * chip_count(board);
	board->feed.spi_hz = 1000 * spec_value(&board->spec, "khz");
	return chip_count(board) <= CHIPS_MAX ||
		error_set(err, ERROR_TOO_LARGE, "The chain has %d chips. Shorten it to %d.",
			chip_count(board), CHIPS_MAX);
}

static uint8_t row_bits(const struct dither *dither, const struct image *picture,
	const struct module *module, int left, int y)
{
	uint8_t bits = 0;

	for (int x = left; x < left + SIDE; x++) {
		struct point at = module_pixel(module, x, y);

		bits = bits << 1 | dither_is_lit(dither, picture, at.x, at.y);
	}
	return bits;
}

static void max7219_prepare(
	struct board *board, const struct image *picture, const struct tone *tone, void *out)
{
	const struct modules *modules = board->state;
	struct dither dither = dither_make(tone, spec_value(&board->spec, "dither"));
	/* Intensity n lights a row for 2n + 1 thirty-seconds of its time. */
	double duty = dither_level(tone) * (2 * spec_value(&board->spec, "intensity") + 1);
	struct prepared *prepared = out;
	uint8_t *next = prepared->rows;

	prepared->intensity = (uint8_t)fmax(0, floor((duty - 1) / 2));
	prepared->running = duty > 0;
	for (int y = 0; y < SIDE; y++)
		for (int i = modules->count - 1; i >= 0; i--)
			for (int left = 0; left < modules->width; left += SIDE)
				*next++ = row_bits(&dither, picture, &modules->at[i], left, y);
}

/* One word for each chip. With a `step` of 0 they all get the same value. */
static void write_register(
	const struct board *board, struct port *port, int number, const uint8_t *values, int step)
{
	uint8_t words[2 * CHIPS_MAX];

	for (int chip = 0; chip < chip_count(board); chip++) {
		words[2 * chip] = number;
		words[2 * chip + 1] = values[chip * step];
	}
	port_write(port, words, 2 * chip_count(board));
}

/* Every scan is a whole start-up, so a chip that noise or a dip in power has upset recovers. */
static void max7219_scan(const struct board *board, const void *in, struct port *port)
{
	const struct prepared *prepared = in;

	write_register(board, port, REGISTER_TEST, &(uint8_t){ 0 }, 0);
	write_register(board, port, REGISTER_SCAN_LIMIT, &(uint8_t){ SIDE - 1 }, 0);
	write_register(board, port, REGISTER_DECODE, &(uint8_t){ 0 }, 0);
	write_register(board, port, REGISTER_INTENSITY, &prepared->intensity, 0);
	for (int y = 0; y < SIDE; y++)
		write_register(
			board, port, REGISTER_ROW_0 + y, prepared->rows + y * chip_count(board), 1);
	write_register(board, port, REGISTER_RUN, &prepared->running, 0);
}

static void max7219_darken(const struct board *board, struct port *port)
{
	write_register(board, port, REGISTER_RUN, &(uint8_t){ 0 }, 0);
}

const struct board_driver max7219_board = {
	.form = {
		.kind = "max7219",
		.help = "one-colour 8x8 modules on MAX7219 chips",
		.argument = "WxH",
		.initial = "8x8",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.carrier = CARRIER_SPI,
	.repeat_ns = NS_PER_S,
	.open = max7219_open,
	.prepare = max7219_prepare,
	.scan = max7219_scan,
	.darken = max7219_darken,
};
