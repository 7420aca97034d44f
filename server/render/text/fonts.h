/* The machine's fonts, in an order of our own, and the glyphs lately taken from them. */
#pragma once

#include "proto/error.h"

struct fonts;
struct face;
struct glyph;

enum font_kind {
	FONT_SMOOTH, /* anti-aliased outlines, at any size */
	FONT_PIXEL,  /* one bit deep, at whole multiples of PIXEL_EM */
	FONT_KIND_COUNT,
};

/* Unifont's cell is this tall. */
#define PIXEL_EM 16

/* Safe to share between threads. On failure: NULL, with err set. */
struct fonts *fonts_create(struct error *err);
/* Accepts NULL. Nothing that was made from the fonts may be drawn afterwards. */
void fonts_destroy(struct fonts *fonts);

/* The calls below, and any use of a face, need the lock. Drawing a glyph does not. */
void fonts_lock(struct fonts *fonts);
void fonts_unlock(struct fonts *fonts);

/* The best face that has the character. If none has, one that will draw a box for it. */
NEVER_NULL struct face *fonts_face_for(struct fonts *fonts, enum font_kind kind, uint32_t code);
/* The caller owns a reference. */
NEVER_NULL struct glyph *fonts_glyph(
	struct fonts *fonts, struct face *face, uint32_t index, enum font_kind kind, int em_px);
