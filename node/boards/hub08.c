/* Red, or red and green, panels at 1/16 scan. Address a lights row a, and row a + 16 if any. */
#include "node/boards/modules.h"
#include "node/boards/strobed.h"

#define ADDRESSES 16

enum {
	RED = 1,
	GREEN = 2
};

static const struct spec_option options[] = {
	MODULES_OPTIONS(32),
	{ .name = "leds", .help = "the colours that the panel has", EITHER("red-green", "red") },
	{ .name = "data-active", .help = "the level that lights an LED", EITHER("low", "high") },
	DWELL_OPTIONS(600),
	PULSE_OPTION(125),
};

struct hub08 {
	struct strobed strobed;
	struct modules modules;
	bool red_only;
	uint8_t unlit; /* the data wires' levels with every LED off */
};

static struct bus add_wires(struct board *board, const char *const *names, int count, bool rest)
{
	struct bus bus = { board->wire_count, count };

	for (int i = 0; i < count; i++)
		board_add_wire(board, names[i], rest);
	return bus;
}

static bool hub08_open(struct board *board, struct error *err)
{
	static const char *const colors[] = { "R1", "G1", "R2", "G2" };
	static const char *const addresses[] = { "A", "B", "C", "D" };
	struct hub08 *hub08 = board->state = xcalloc(1, sizeof *hub08);
	struct strobed *strobed = &hub08->strobed;
	struct modules *modules = &hub08->modules;

	if (!modules_read(modules, &board->spec, 1, INLET_RIGHT, err))
		return false;
	if (modules->height != ADDRESSES && modules->height != 2 * ADDRESSES)
		return error_set(err, ERROR_INVALID,
			"A hub08 module cannot be %d rows high. Give a height of 16 or 32.",
			modules->height);
	board->width = modules->picture_width;
	board->height = modules->picture_height;
	hub08->red_only = spec_value(&board->spec, "leds");
	hub08->unlit = spec_value(&board->spec, "data-active") ? 0 : 0xf;
	strobed->data = add_wires(board, colors, 2 * modules->height / ADDRESSES, hub08->unlit);
	strobed->select = add_wires(board, addresses, ARRAY_LEN(addresses), false);
	strobed->clock = board_add_wire(board, "CLK", false);
	strobed->latch = board_add_wire(board, "LAT", false);
	strobed->enable = board_add_wire(board, "OE", true);
	strobed->clocks = modules->count * modules->width;
	strobed_finish(board);
	return true;
}

static int leds_at(const struct hub08 *hub08, const struct dither *dither,
	const struct image *picture, struct point at)
{
	static const int by_hue[DITHER_HUES] = { RED, RED, RED | GREEN, GREEN, GREEN };

	if (!dither_is_lit(dither, picture, at.x, at.y))
		return 0;
	return hub08->red_only ? RED : by_hue[dither_hue(dither, image_at(picture, at.x, at.y))];
}

static void hub08_prepare(
	struct board *board, const struct image *picture, const struct tone *tone, void *prepared)
{
	const struct hub08 *hub08 = board->state;
	const struct modules *modules = &hub08->modules;
	struct dots *dots = prepared;
	struct dither dither = dots_begin(dots, board, tone);
	uint8_t *out = dots->values;

	for (int address = 0; address < ADDRESSES; address++)
		for (int i = modules->count - 1; i >= 0; i--)
			for (int x = 0; x < modules->width; x++, out++) {
				*out = hub08->unlit;
				for (int y = address; y < modules->height; y += ADDRESSES) {
					struct point at = module_pixel(&modules->at[i], x, y);

					*out ^= leds_at(hub08, &dither, picture, at)
						<< 2 * (y / ADDRESSES);
				}
			}
}

const struct board_driver hub08_board = {
	.form = {
		.kind = "hub08",
		.help = "red or red and green panels with a HUB08 socket",
		.argument = "WxH",
		.initial = "64x16",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.faster = "Lower dwell-us or pulse-ns, or shorten the chain.",
	.open = hub08_open,
	.prepare = hub08_prepare,
	.scan = strobed_scan,
	.darken = strobed_darken,
};
