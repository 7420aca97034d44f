/* Which LED hangs on each output of a wall of HUB75 modules. */
#pragma once

#include "node/config/spec.h"

#define OUTPUT_UNUSED UINT32_MAX

struct output {
	uint32_t pixel;  /* its index in the wall's light, or OUTPUT_UNUSED */
	uint8_t lane[3]; /* the colours on the R, G and B inputs */
};

struct wiring {
	size_t chains, rows;
	size_t columns; /* stages of each shift register, from the far end */
	/* By chain, half, row and column. NULL when that is simply the wall's reading order. */
	struct output *outputs;
};

/* The caller frees `outputs`. */
struct wiring wiring_trace(const struct spec *board);
