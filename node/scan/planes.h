/* Bit planes for binary-coded modulation. */
#pragma once

#include "node/scan/gamma.h"

#define PLANES 11 /* at most */

/*
 * Splits two rows of RGB pixels that are lit together into `planes` runs of `width` bytes, lowest
 * plane first. Bits 0-2 of a byte are the upper pixel's red, green and blue, and bits 3-5 the
 * lower's. A run is ready to go to a port as one burst.
 */
void planes_split(uint8_t *restrict out, const uint8_t *upper, const uint8_t *lower, size_t width,
	int planes, const struct gamma_table *gamma);
