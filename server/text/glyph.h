/* A glyph at one size. It never changes, so any thread may draw it with no lock. */
#pragma once

#include "proto/pixel/image.h"
#include "server/text/face.h"

/*
 * Up to this size a stroke that straddles two LEDs is lost, so strokes snap to whole pixels. That
 * changes a glyph's width: space such glyphs by glyph_advance(), not as the shaper says.
 */
#define SNAP_MAX_EM 13

/* How large a face is drawn: em_px dots to the em, each of zoom × zoom pixels. */
struct cut {
	int em_px, zoom;
	bool one_bit;
};

/* With one reference. A glyph that the font cannot give is blank. A bitmap's index is its code. */
NEVER_NULL struct glyph *glyph_load(struct face *face, uint32_t index, struct cut cut);
NEVER_NULL struct glyph *glyph_ref(struct glyph *glyph);
/* Accepts NULL. */
void glyph_unref(struct glyph *glyph);

/* What it may light, from its origin on the baseline, with y downwards. Empty for a space. */
struct rect glyph_ink(const struct glyph *glyph);
int glyph_advance(const struct glyph *glyph);
/* With its origin at x, y, which may be off the canvas. An emoji keeps its own colours. */
void glyph_draw(const struct glyph *glyph, struct image *canvas, int x, int y, struct rgb color);
/* The same, with an emoji as a silhouette. */
void glyph_stamp(const struct glyph *glyph, struct image *canvas, int x, int y, struct rgb color);
