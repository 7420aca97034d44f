/* Which of a port's pins each of a board's wires is on. Lists read WIRE:PIN+WIRE:PIN… */
#pragma once

#include "node/ports/port.h"

#define WIRING_NONE (-1)
#define WIRING_PINS_OPTION(what) \
	{ \
		.name = "pins", .help = what ", as in CLK:17+OE:18+E:none", .text = "LIST" \
	}

struct wiring {
	int pins[WIRES_MAX]; /* for each wire; WIRING_NONE if it is left unconnected */
};

/* The pins that a port has. */
struct pin_range {
	int first, last;
};

/*
 * Takes the standard list, of which the board may use any part, and then the spec's `pins`.
 * Every wire must be named, and no two may share a pin.
 */
bool wiring_read(struct wiring *wiring, const char *standard, const struct spec *spec,
	const struct port_load *load, struct pin_range range, struct error *err);
