/* A scan layout file: which LED each clock of each address reaches. See docs/boards.md. */
#pragma once

#include "proto/error.h"

/* Counted from a module's top left. */
struct led {
	uint16_t x, y;
};

/*
 * Fills `leds` with each of width * height LEDs exactly once: address by address, in the order that
 * they are clocked. Every address has the same number of them.
 */
bool layout_read(struct led *leds, int *addresses, const char *path, int width, int height,
	struct error *err);
