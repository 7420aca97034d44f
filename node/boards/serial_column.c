/* Chained 32×16 one-colour boards. Select c lights column c of every 16-column half. */
#include <string.h>

#include "node/boards/strobed.h"

#define MODULE_WIDTH 32
#define HEIGHT 16
#define SELECTS 16

enum {
	WIRE_ASI,
	WIRE_ACK,
	WIRE_KA,
	WIRE_ASTB = WIRE_KA + 4,
	WIRE_INHEX
};

static const struct wire wires[] = { { .name = "ASI", .rest = true }, { .name = "ACK" },
	{ .name = "KA" }, { .name = "KB" }, { .name = "KC" }, { .name = "KD" }, { .name = "ASTB" },
	{ .name = "INHEX", .rest = true } };

static const struct spec_option options[] = {
	{ .name = "chain", .help = "boards side by side", .initial = 1, .min = 1, .max = 32 },
	{ .name = "edge", .help = "the edge of ACK that shifts", EITHER("rising", "falling") },
	DWELL_OPTIONS(640),
	PULSE_OPTION(250),
};

static bool serial_column_open(struct board *board, struct error *err)
{
	if (!board_require_size(board, MODULE_WIDTH, HEIGHT, err))
		return false;
	board->width = MODULE_WIDTH * spec_value(&board->spec, "chain");
	board->height = HEIGHT;
	memcpy(board->wires, wires, sizeof wires);
	board->wire_count = ARRAY_LEN(wires);
	board->wires[WIRE_ACK].rest = spec_value(&board->spec, "edge");

	struct strobed strobed = {
		.data = one_wire(WIRE_ASI),
		.select = { WIRE_KA, 4 },
		.clock = WIRE_ACK,
		.latch = WIRE_ASTB,
		.enable = WIRE_INHEX,
		.clocks = board->width / SELECTS * HEIGHT,
	};

	board->state = xmemdup(&strobed, sizeof strobed);
	strobed_finish(board);
	return true;
}

/* The first bit travels to the top of the leftmost half. 0 is lit. */
static void serial_column_prepare(
	struct board *board, const struct image *picture, const struct tone *tone, void *prepared)
{
	struct dots *dots = prepared;
	struct dither dither = dots_begin(dots, board, tone);
	uint8_t *out = dots->values;

	for (int select = 0; select < SELECTS; select++)
		for (int x = select; x < board->width; x += SELECTS)
			for (int y = 0; y < HEIGHT; y++)
				*out++ = !dither_is_lit(&dither, picture, x, y);
}

const struct board_driver serial_column_board = {
	.form = {
		.kind = "serial-column",
		.help = "chained one-colour boards, scanned by column",
		.argument = "WxH",
		.initial = "32x16",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.faster = "Lower dwell-us or pulse-ns, or shorten the chain.",
	.open = serial_column_open,
	.prepare = serial_column_prepare,
	.scan = strobed_scan,
	.darken = strobed_darken,
};
