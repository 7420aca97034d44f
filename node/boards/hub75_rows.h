/* The wires of a HUB75 socket, and the ways in which panels select a row with them. */
#pragma once

#include "node/ports/port.h"

/* Six colour wires follow for each chain. */
enum hub75_wire {
	HUB75_A,
	HUB75_B,
	HUB75_C,
	HUB75_D,
	HUB75_E,
	HUB75_CLK,
	HUB75_LAT,
	HUB75_OE,
	HUB75_COLORS
};

struct hub75_rows {
	const struct hub75_addressing *addressing;
	int count;
	bool enable; /* the level of B that enables an ABC shift register */
};

struct hub75_addressing {
	int rows_max;
	/* OE is high. Rows are selected in order, from 0. */
	void (*select)(const struct hub75_rows *rows, int row, struct port *port);
	/* Optional: clears what the panel held at power-up. */
	void (*start)(const struct hub75_rows *rows, struct port *port);
};

/* In the same order. The names end in NULL. */
extern const char *const hub75_addressing_names[];
extern const struct hub75_addressing hub75_addressings[];
