/* What boards of on-or-off LEDs share: they dwell on each line, and dim by lighting less. */
#pragma once

#include "node/boards/board.h"
#include "node/scan/dither.h"

/* Rows for a board's table of options. */
/* clang-format off */
#define DWELL_OPTIONS(dwell_us) \
	{ .name = "dwell-us", .help = "how long a line is lit at full brightness", \
		.initial = (dwell_us), .min = 1, .max = 10000 }, \
	{ .name = "blanking-ns", .help = "dark time for a new line to settle", .initial = 1000, \
		.max = 100000 }, \
	DITHER_OPTION
#define PULSE_OPTION(ns) \
	{ .name = "pulse-ns", .help = "the length of a clock or strobe, and the wait before it", \
		.initial = (ns), .min = PORT_STEP_NS, .max = 100000 }
/* The first word is the default. */
#define EITHER(first, second) .choices = (const char *const[]) { first, second, NULL }
/* clang-format on */

/* A prepared picture. Lit and dark time add up to the dwell, so dimming keeps the refresh rate. */
struct dots {
	int64_t lit_ns, dark_ns, blanking_ns; /* of each line; lit_ns is 0 or a possible pulse */
	uint8_t values[];                     /* laid out as the driver likes */
};

/* Fills in the times from DWELL_OPTIONS, zeroes the values, and gives the way to read pixels. */
struct dither dots_begin(struct dots *dots, const struct board *board, const struct tone *tone);
/* Lights the line that is set up by turning a wire over, then waits out the dwell. */
void dots_flash(const struct dots *dots, struct port *port, int wire);

/* For a kind of board that is made in one size. */
bool board_require_size(const struct board *board, int width, int height, struct error *err);
/* These add to the board's wires, and say where. The second numbers them from 0. */
int board_add_wire(struct board *board, const char *name, bool rest);
struct bus board_add_bus(struct board *board, const char *prefix, int count, bool rest);
