/* A scan layout file: which LED each clock of each address reaches. See docs/boards.md. */
#pragma once

#include "proto/base/error.h"

/* The x of a clock whose output has no LED on it. */
#define LED_NONE UINT16_MAX

/* Counted from a module's top left. */
struct led {
	uint16_t x, y;
};

struct layout {
	int addresses;
	size_t clocks;    /* of each address */
	struct led *leds; /* address by address, in the order that they are clocked */
};

/* Each of width * height LEDs lands exactly once. On success the caller frees `leds`. */
bool layout_read(struct layout *layout, const char *path, int width, int height, struct error *err);
