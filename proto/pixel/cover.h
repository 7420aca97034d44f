/* How boards of on-or-off LEDs read a pixel. Nodes light by this, and the server meters by it. */
#pragma once

#include <math.h>

#include "proto/base/util.h"

#define COVER_THRESHOLD_CODE 128
/* From here up a pattern has no holes, which keeps text in silver or crimson solid. */
#define COVER_SOLID_CODE 192

/* A pixel counts by its brightest channel, so that blue is as solid as white. */
static inline int cover_code(const uint8_t *pixel)
{
	return MAX(pixel[0], MAX(pixel[1], pixel[2]));
}

/* The share of the LEDs that are lit in an area of this code. */
static inline double cover_share(int code, double gamma, bool patterns)
{
	return patterns ? pow(MIN((double)code / COVER_SOLID_CODE, 1), gamma)
			: code >= COVER_THRESHOLD_CODE;
}

/* What the three gains leave of a lit LED's light. */
static inline double cover_gain(const double *gain)
{
	return MAX(gain[0], MAX(gain[1], gain[2]));
}
