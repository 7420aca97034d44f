/* Where the LEDs of a chain's modules end up, by its chain, rows, serpentine and rotate options. */
#pragma once

#include "node/sim/circuit.h"

#define MOUNTING_MAX 256

struct mounting {
	int count, columns; /* modules in all, and across */
	int rows;           /* of one chain */
	int width, height;  /* of one module, upright */
	bool serpentine;
	bool fed_from_left; /* the chain enters at the top right unless a model sets this */
	uint8_t quarters[MOUNTING_MAX], orders[MOUNTING_MAX];
};

/* The driver has accepted the spec. */
struct mounting mounting_read(const struct spec *board);
/* The same, for chains one below another. Modules count on from one to the next. */
struct mounting mounting_read_parallel(const struct spec *board, int chains);
/* For a board in colour, reads its order option too. `usual` is such as "grb". */
void mounting_read_order(struct mounting *mounting, const struct spec *board, const char *usual);

/* Where an LED of the module that is `from_cable` along the chain is, in the light's pixels. */
size_t mounting_pixel(const struct mounting *mounting, int from_cable, int x, int y);
/* What one of that module's three inputs lights: 0 for red, 1 for green, 2 for blue. */
int mounting_color(const struct mounting *mounting, int from_cable, int input);
void mounting_expose(const struct mounting *mounting, const struct exposure *exposure,
	int from_cable, int x, int y, unsigned leds);
