/*
 * Pictures for boards with few colours. Each LED depends on its own pixel and position alone, so
 * a change in one part of a picture moves nothing elsewhere.
 */
#pragma once

#include "node/scan/gamma.h"
#include "proto/pixel/image.h"

/* A row for a board's table of options. */
#define DITHER_OPTION \
	{ \
		.name = "dither", .help = "shades as patterns, not by threshold", \
		.choices = spec_no_yes \
	}

#define DITHER_HUES 5

struct dither {
	uint8_t cover[256]; /* by a pixel's brightest channel: how many LEDs in 64 are lit */
	double red_gain, green_gain;
};

/* Cheap enough to make for each picture. Without `patterns`, codes from 128 up are lit. */
struct dither dither_make(const struct tone *tone, bool patterns);
/* Goes by the brightest channel, so that blue is as solid as white. */
bool dither_is_lit(const struct dither *dither, const struct image *picture, int x, int y);
/* For a lit pixel of red and green LEDs: green's share in quarters, from 0 to 4. */
int dither_hue(const struct dither *dither, const uint8_t *pixel);
/* The share of full light, 0 to 1, that lit LEDs should give. Patterns do not dim. */
double dither_level(const struct tone *tone);
