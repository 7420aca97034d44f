/* 32×16 dots of red and green, four at a time. A lit dot spends each of four slots on one LED. */
#include "node/boards/dwell.h"

#define WIDTH 32
#define HEIGHT 16
#define DOTS 4
#define GROUPS (HEIGHT / DOTS)
#define SLOTS 4

enum {
	WIRE_D0,
	WIRE_G0 = WIRE_D0 + 8,
	WIRE_BLANK = WIRE_G0 + 2 + 5
};

/* The group and the column together are the upper seven bits of the original's counter. */
static const struct bus data_bus = { WIRE_D0, 8 }, place_bus = { WIRE_G0, 7 };

static const struct spec_option options[] = {
	{ .name = "group0", .help = "where in a column group 0 is", EITHER("top", "bottom") },
	{ .name = "dot0", .help = "where in a group D0 and D4 are", EITHER("top", "bottom") },
	{ .name = "d0", .help = "the colour of D0 to D3", EITHER("red", "green") },
	DWELL_OPTIONS(30),
};

static bool bicolor_open(struct board *board, struct error *err)
{
	board->width = WIDTH;
	board->height = HEIGHT;
	board_add_bus(board, "D", 8, false);
	board_add_bus(board, "G", 2, false);
	board_add_bus(board, "C", 5, false);
	board_add_wire(board, "BLANK", true);
	board->prepared_size = sizeof(struct dots) + (size_t)WIDTH * GROUPS * SLOTS;
	return board_require_size(board, WIDTH, HEIGHT, err);
}

static void bicolor_prepare(
	struct board *board, const struct image *picture, const struct tone *tone, void *prepared)
{
	struct dots *dots = prepared;
	struct dither dither = dots_begin(dots, board, tone);
	int group_flip = spec_value(&board->spec, "group0") ? GROUPS - 1 : 0;
	int dot_flip = spec_value(&board->spec, "dot0") ? DOTS - 1 : 0;
	int red_bit = spec_value(&board->spec, "d0") ? DOTS : 0, green_bit = DOTS - red_bit;

	for (int x = 0; x < WIDTH; x++)
		for (int y = 0; y < HEIGHT; y++) {
			if (!dither_is_lit(&dither, picture, x, y))
				continue;

			int reds = SLOTS - dither_hue(&dither, image_at(picture, x, y));
			int group = y / DOTS ^ group_flip, dot = y % DOTS ^ dot_flip;
			uint8_t *slots = dots->values + (x * GROUPS + group) * SLOTS;

			for (int slot = 0; slot < SLOTS; slot++)
				slots[slot] |= 1 << (dot + (slot < reds ? red_bit : green_bit));
		}
}

static void bicolor_scan(const struct board *board, const void *prepared, struct port *port)
{
	const struct dots *dots = prepared;

	for (int place = 0; place < WIDTH * GROUPS; place++) {
		port_set(port, place_bus, place);
		for (int slot = 0; slot < SLOTS; slot++) {
			port_set(port, data_bus, dots->values[place * SLOTS + slot]);
			dots_flash(dots, port, WIRE_BLANK);
		}
		port_end_line(port);
	}
}

static void bicolor_darken(const struct board *board, struct port *port)
{
	port_set(port, one_wire(WIRE_BLANK), 1);
}

const struct board_driver bicolor_board = {
	.form = {
		.kind = "bicolor",
		.help = "red and green LEDs mixed into five colours",
		.argument = "WxH",
		.initial = "32x16",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.faster = "Lower dwell-us or blanking-ns.",
	.open = bicolor_open,
	.prepare = bicolor_prepare,
	.scan = bicolor_scan,
	.darken = bicolor_darken,
};
