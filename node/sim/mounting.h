/* Where the LEDs of a chain's modules end up, by its chain, rows, serpentine and rotate options. */
#pragma once

#include "node/sim/circuit.h"

#define MOUNTING_MAX 64

struct mounting {
	int count, columns;
	int width, height; /* of one module, upright */
	bool serpentine;
	uint8_t quarters[MOUNTING_MAX];
};

/* The driver has accepted the spec. */
struct mounting mounting_read(const struct spec *board);
/* Lights an LED of the module that is `from_cable` along the chain, which enters at top right. */
void mounting_expose(const struct mounting *mounting, const struct exposure *exposure,
	int from_cable, int x, int y, unsigned leds);
