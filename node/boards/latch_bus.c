/* 16×16 sections on an 8-bit bus: two latches a section, and one that selects the column in all. */
#include "node/boards/dwell.h"

#define SIDE 16
/* Addresses are the original's I/O ports less 0xE0. */
#define CONTROL 0x18
#define DARK 0x10

enum {
	WIRE_D0,
	WIRE_A0 = WIRE_D0 + 8,
	WIRE_WR = WIRE_A0 + 5
};

static const struct bus whole_bus = { WIRE_D0, WIRE_WR };

static const struct spec_option options[] = {
	{ .name = "chain", .help = "sections side by side", .initial = 1, .min = 1, .max = 12 },
	DWELL_OPTIONS(1000),
	PULSE_OPTION(500),
};

struct latch_bus {
	int latches;
	int64_t pulse_ns;
};

static uint32_t bus_value(int address, int byte)
{
	return (uint32_t)address << WIRE_A0 | byte;
}

static bool latch_bus_open(struct board *board, struct error *err)
{
	int chain = spec_value(&board->spec, "chain");
	struct latch_bus bus = { 2 * chain, spec_value(&board->spec, "pulse-ns") };

	if (!board_require_size(board, SIDE, SIDE, err))
		return false;
	board->width = SIDE * chain;
	board->height = SIDE;
	board_add_bus(board, "D", 8, false);
	board_add_bus(board, "A", 5, false);
	board_add_wire(board, "WR", true);
	/* WR may rise as the port takes the pins, and that write must be the one that darkens. */
	for (int wire = 0; wire < whole_bus.count; wire++)
		board->wires[wire].rest = bus_value(CONTROL, DARK) >> wire & 1;
	board->prepared_size = sizeof(struct dots) + (size_t)SIDE * bus.latches;
	board->state = xmemdup(&bus, sizeof bus);
	return true;
}

/* For each column, the bytes by address: a section's lower half, then its upper. */
static void latch_bus_prepare(
	struct board *board, const struct image *picture, const struct tone *tone, void *prepared)
{
	struct dots *dots = prepared;
	struct dither dither = dots_begin(dots, board, tone);
	uint8_t *out = dots->values;

	for (int column = 0; column < SIDE; column++)
		for (int x = column; x < board->width; x += SIDE, out += 2)
			for (int y = 0; y < SIDE; y++)
				out[y < 8] |= dither_is_lit(&dither, picture, x, y) << y % 8;
}

/* WR is set, not turned over, since darkening may break into a write. */
static void write_latch(const struct latch_bus *bus, struct port *port, int address, int byte)
{
	port_set(port, whole_bus, bus_value(address, byte));
	port_wait(port, bus->pulse_ns);
	port_set(port, one_wire(WIRE_WR), 0);
	port_wait(port, bus->pulse_ns);
	port_set(port, one_wire(WIRE_WR), 1);
}

static void latch_bus_scan(const struct board *board, const void *prepared, struct port *port)
{
	const struct latch_bus *bus = board->state;
	const struct dots *dots = prepared;
	const uint8_t *byte = dots->values;

	for (int column = 0; column < SIDE; column++) {
		write_latch(bus, port, CONTROL, DARK | column);
		for (int address = 0; address < bus->latches; address++)
			write_latch(bus, port, address, *byte++);
		port_wait(port, dots->blanking_ns + dots->dark_ns);
		write_latch(bus, port, CONTROL, dots->lit_ns ? column : DARK | column);
		/* The column stays lit through the write that ends it. */
		port_wait(port, MAX(dots->lit_ns - 2 * bus->pulse_ns, 0));
		port_end_line(port);
	}
	write_latch(bus, port, CONTROL, DARK | (SIDE - 1));
}

static void latch_bus_darken(const struct board *board, struct port *port)
{
	write_latch(board->state, port, CONTROL, DARK);
}

const struct board_driver latch_bus_board = {
	.form = {
		.kind = "latch-bus",
		.help = "one-colour sections on an 8-bit bus",
		.argument = "WxH",
		.initial = "16x16",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.faster = "Lower dwell-us or pulse-ns.",
	.open = latch_bus_open,
	.prepare = latch_bus_prepare,
	.scan = latch_bus_scan,
	.darken = latch_bus_darken,
};
