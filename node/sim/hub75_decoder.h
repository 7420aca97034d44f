/* The circuits that turn a HUB75 panel's pins A to E into switched-on rows. */
#pragma once

#include "node/config/spec.h"

struct decoder {
	uint32_t (*decode)(struct decoder *decoder, unsigned pins, bool a_rose);
	unsigned rows, pins;
	bool enabled_by_high;
	uint32_t stages, lagging; /* of a shift register */
	uint32_t selected;        /* a bit for each row that is on */
};

/* With every pin low. A shift register wakes with all its rows on, which is the worst case. */
struct decoder decoder_create(const struct spec *board, unsigned rows);
/* A is bit 0. */
void decoder_drive(struct decoder *decoder, unsigned pins);
