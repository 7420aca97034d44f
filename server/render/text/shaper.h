/* Turns a line of characters into glyphs from left to right, at no size in particular. */
#pragma once

#include "server/render/text/fonts.h"
#include "server/render/text/passage.h"

/* Distances are in UNITS_PER_EM, with y downwards. */
struct shaped_glyph {
	struct face *face;
	uint32_t index;
	int dx, dy; /* from the pen */
	int advance;
};

struct shaped_line {
	struct shaped_glyph *glyphs; /* the caller frees them */
	int count;
	bool right_to_left;
};

/* Needs the fonts' lock. */
struct shaped_line shaper_shape(struct fonts *fonts, enum font_kind kind, struct passage_line text);
