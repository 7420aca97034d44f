/* Text set in lines of glyphs. It never changes, so any thread may draw it with no lock. */
#pragma once

#include "proto/image.h"
#include "server/render/text/fonts.h"
#include "server/render/text/passage.h"
#include "server/show/text_item.h"

struct layout;

/* A box that holds all the ink. */
struct extent {
	int width, height;
	bool blank;         /* there is no ink */
	bool right_to_left; /* as the first line with any text reads */
};

/*
 * Sets the text as large as lines of line_px allow, marks included. FONT_PIXEL needs lines of
 * PIXEL_EM or more.
 */
NEVER_NULL struct layout *layout_create(
	struct fonts *fonts, const struct passage *passage, enum font_kind kind, int line_px);
void layout_destroy(struct layout *layout);

struct extent layout_extent(const struct layout *layout);
/* Puts the extent's top left corner at x, y. Only what lands on the canvas costs any time. */
void layout_draw(const struct layout *layout, struct image *canvas, int x, int y, enum align align,
	struct rgb color);
