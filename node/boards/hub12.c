/* P10 one-colour panels. Address a lights rows a, a + 4, a + 8 and a + 12. */
#include <string.h>

#include "node/boards/modules.h"
#include "node/boards/strobed.h"

#define WIDTH 32
#define HEIGHT 16
#define ADDRESSES 4

enum {
	WIRE_DATA,
	WIRE_A,
	WIRE_CLK = WIRE_A + 2,
	WIRE_LAT,
	WIRE_OE
};

/* Both the data and OE are the other way up from HUB75's: 0 is lit, and OE high is lit. */
static const struct wire wires[] = { { .name = "DATA", .rest = true }, { .name = "A" },
	{ .name = "B" }, { .name = "CLK" }, { .name = "LAT" }, { .name = "OE" } };

static const struct spec_option options[] = {
	MODULES_OPTIONS(64),
	DWELL_OPTIONS(1000),
	PULSE_OPTION(125),
};

struct hub12 {
	struct strobed strobed;
	struct modules modules;
};

static bool hub12_open(struct board *board, struct error *err)
{
	struct hub12 *hub12 = board->state = xcalloc(1, sizeof *hub12);

	if (!board_require_size(board, WIDTH, HEIGHT, err) ||
		!modules_read(&hub12->modules, &board->spec, 1, INLET_RIGHT, err))
		return false;
	board->width = hub12->modules.picture_width;
	board->height = hub12->modules.picture_height;
	memcpy(board->wires, wires, sizeof wires);
	board->wire_count = ARRAY_LEN(wires);
	hub12->strobed = (struct strobed){
		.data = one_wire(WIRE_DATA),
		.select = { WIRE_A, 2 },
		.clock = WIRE_CLK,
		.latch = WIRE_LAT,
		.enable = WIRE_OE,
		.latch_first = true,
		.clocks = hub12->modules.count * WIDTH * HEIGHT / ADDRESSES,
	};
	strobed_finish(board);
	return true;
}

/* Eight columns at a time from the left, and within them from the lowest row up. */
static uint8_t *put_module(uint8_t *out, const struct module *module, int address,
	const struct image *picture, const struct dither *dither)
{
	for (int left = 0; left < WIDTH; left += 8)
		for (int y = address + HEIGHT - ADDRESSES; y >= 0; y -= ADDRESSES)
			for (int x = left; x < left + 8; x++) {
				struct point at = module_pixel(module, x, y);

				*out++ = !dither_is_lit(dither, picture, at.x, at.y);
			}
	return out;
}

static void hub12_prepare(
	struct board *board, const struct image *picture, const struct tone *tone, void *prepared)
{
	const struct modules *modules = &((const struct hub12 *)board->state)->modules;
	struct dots *dots = prepared;
	struct dither dither = dots_begin(dots, board, tone);
	uint8_t *out = dots->values;

	for (int address = 0; address < ADDRESSES; address++)
		for (int i = modules->count - 1; i >= 0; i--)
			out = put_module(out, &modules->at[i], address, picture, &dither);
}

const struct board_driver hub12_board = {
	.form = {
		.kind = "hub12",
		.help = "P10 one-colour panels with a HUB12 socket",
		.argument = "WxH",
		.initial = "32x16",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.faster = "Lower dwell-us or pulse-ns, or shorten the chain.",
	.open = hub12_open,
	.prepare = hub12_prepare,
	.scan = strobed_scan,
	.darken = strobed_darken,
};
