/* Shift registers in a chain, with a latch on every output. A cell holds a bit of each data pin. */
#pragma once

#include "proto/base/util.h"

struct shifter {
	size_t count, oldest;
	uint8_t *ring;
	uint8_t *latched; /* from the far end of the chain to the cable */
};

/* Starts as zeros. */
struct shifter shifter_make(size_t count);
void shifter_release(struct shifter *shifter);
void shifter_clock(struct shifter *shifter, uint8_t value);
/* True if that changed any output. */
bool shifter_latch(struct shifter *shifter);
