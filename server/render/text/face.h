/* One font file, open for shaping and for drawing. For one thread at a time. */
#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H
#include <hb.h>

#include "proto/util.h"

/* Shaping is done once for all sizes, in these units. */
#define UNITS_PER_EM 4096

struct face {
	FT_Face outlines;
	hb_font_t *shaper;
	/* Drawn on a grid, with a glyph for each code point and no rules for joining them. */
	bool pixel;
};

/* NULL if the file cannot be read as a font. */
struct face *face_open(FT_Library library, const char *path, int index, bool pixel);
/* Accepts NULL. */
void face_close(struct face *face);
bool face_has(const struct face *face, uint32_t code);
