/* HUB75 panels of the ordinary layout: address a lights rows a and a + height / 2. */
#include <string.h>

#include "node/boards/board.h"
#include "node/scan/planes.h"

/* How long the lowest plane is lit. Each plane above doubles it. */
#define LOWEST_PLANE_NS 130
#define LATCH_NS 40
/* Dark time for the row and the latches to settle. */
#define BLANKING_NS 60
#define HEIGHT_MAX 64

enum {
	WIRE_COLORS = 0,
	WIRE_ADDRESS = 6,
	WIRE_CLK = 11,
	WIRE_LAT,
	WIRE_OE
};

/* E is a ground pin on panels of 32 rows or fewer, whose addresses keep it low. */
static const struct wire wires[] = { { .name = "R1" }, { .name = "G1" }, { .name = "B1" },
	{ .name = "R2" }, { .name = "G2" }, { .name = "B2" }, { .name = "A" }, { .name = "B" },
	{ .name = "C" }, { .name = "D" }, { .name = "E" }, { .name = "CLK" }, { .name = "LAT" },
	{ .name = "OE", .rest = true } };

static const struct bus color_bus = { WIRE_COLORS, 6 }, address_bus = { WIRE_ADDRESS, 5 };

static const struct spec_option options[] = {
	{ .name = "chain", .help = "modules side by side", .initial = 1, .min = 1, .max = 64 },
};

struct hub75 {
	struct gamma_table gamma;
};

static bool hub75_open(struct board *board, struct error *err)
{
	int width, chain = spec_value(&board->spec, "chain");

	if (!spec_size(&board->spec, &width, &board->height, err))
		return false;
	if (board->height % 2 || board->height > HEIGHT_MAX)
		return error_set(err, ERROR_INVALID,
			"A hub75 module cannot be %d rows high. Give an even height up to %d, "
			"such as 16, 32 or 64.",
			board->height, HEIGHT_MAX);
	board->width = width * chain;
	if (!image_size_ok(board->width, board->height))
		return error_set(err, ERROR_TOO_LARGE,
			"The chain is %d LEDs wide. Shorten it to %d or fewer.", board->width,
			IMAGE_MAX_SIDE);
	memcpy(board->wires, wires, sizeof wires);
	board->wire_count = ARRAY_LEN(wires);
	board->prepared_size = (size_t)board->height / 2 * PLANES * board->width;
	board->state = xcalloc(1, sizeof(struct hub75));
	return true;
}

static void hub75_prepare(
	struct board *board, const struct image *picture, const struct tone *tone, void *prepared)
{
	struct hub75 *hub75 = board->state;
	int addresses = board->height / 2;
	uint8_t *out = prepared;

	gamma_table_update(&hub75->gamma, tone, PLANES_FULL_DUTY);
	for (int address = 0; address < addresses; address++, out += PLANES * board->width)
		planes_split(out, image_at(picture, 0, address),
			image_at(picture, 0, address + addresses), board->width, &hub75->gamma);
}

/* The first bit travels farthest, to x = 0. OE is high, and the board dark, but for its pulse. */
static void hub75_scan(const struct board *board, const void *prepared, struct port *port)
{
	struct burst row = { color_bus, WIRE_CLK, prepared, board->width };

	for (int address = 0; address < board->height / 2; address++) {
		port_set(port, address_bus, address);
		for (int plane = 0; plane < PLANES; plane++, row.values += row.count) {
			port_shift(port, &row);
			port_pulse(port, WIRE_LAT, LATCH_NS);
			port_wait(port, BLANKING_NS);
			port_pulse(port, WIRE_OE, LOWEST_PLANE_NS << plane);
		}
		port_end_line(port);
	}
}

static void hub75_darken(const struct board *board, struct port *port)
{
	port_set(port, one_wire(WIRE_OE), 1);
}

const struct board_driver hub75_board = {
	.form = {
		.kind = "hub75",
		.help = "RGB panels with a HUB75 or HUB75E socket",
		.argument = "WxH",
		.initial = "64x32",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.faster = "Shorten the chain.",
	.open = hub75_open,
	.prepare = hub75_prepare,
	.scan = hub75_scan,
	.darken = hub75_darken,
};
