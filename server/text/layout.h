/* Text set in lines of glyphs. It never changes, so any thread may draw it with no lock. */
#pragma once

#include "server/items/text_item.h"
#include "server/text/type.h"

struct layout;

/* A box that holds all the ink. */
struct extent {
	int width, height;
	int lines;
	bool blank;         /* there is no ink */
	bool right_to_left; /* as the first line with any text reads */
	bool split;         /* wrapping had to break a word */
};

/* Sets the text as large as the setting's lines allow, marks included. The caller holds it. */
NEVER_NULL struct layout *layout_create(
	const struct passage *passage, const struct text_params *params);
NEVER_NULL struct layout *layout_hold(struct layout *layout);
/* Accepts NULL. */
void layout_release(struct layout *layout);

struct extent layout_extent(const struct layout *layout);
/* In a text of one line: where a cursor stands after `index` characters, from the extent's left. */
int layout_cursor_x(const struct layout *layout, int index);
/* The style, but with centring given up where it would cut off the start of the text. */
struct text_style layout_style_within(
	const struct layout *layout, struct text_style style, int width, int height);
/*
 * Puts the extent's top left corner at x, y, with the style's alignment of lines and its outline.
 * Only what lands on the canvas costs any time.
 */
void layout_draw(const struct layout *layout, struct image *canvas, int x, int y,
	const struct text_style *style);
