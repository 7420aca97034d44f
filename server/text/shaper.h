/* Turns a line of characters into glyphs from left to right, at no size in particular. */
#pragma once

#include "server/text/fonts.h"
#include "server/text/passage.h"

/* Distances are in UNITS_PER_EM, with y downwards. */
struct shaped_glyph {
	struct face *face;
	uint32_t index;
	int dx, dy; /* from the pen */
	int advance;
	int source;     /* the first of the characters that it stands for */
	bool backwards; /* it is read from right to left */
};

struct shaped_line {
	struct shaped_glyph *glyphs; /* the caller frees them */
	int count;
	bool right_to_left;
};

/* Where glyphs come from. */
struct repertoire {
	struct fonts *fonts;
	struct face *chosen; /* optional: tried first */
	bool grid;           /* Unifont comes before outlines, wherever it can spell the script */
	bool color;          /* emoji are in colour */
};

/* Needs the fonts' lock. */
struct shaped_line shaper_shape(const struct repertoire *repertoire, struct passage_line text);
