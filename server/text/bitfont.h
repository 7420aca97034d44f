/* A pixel font in memory. */
#pragma once

#include "server/model/font.h"

struct bitglyph {
	uint32_t code;
	int left, width; /* of the dots, from the pen */
	int advance;
	uint8_t *dots; /* as many rows as the font has, from the top; 255 is lit */
};

struct bitfont {
	int height, ascent;      /* all rows, and those above the baseline */
	struct bitglyph *glyphs; /* in order of code */
	size_t count;
};

/*
 * A font as it is drawn in the source: strips of `height` rows, then NULL. Glyphs run from the
 * space onwards, with a space between them; # is lit.
 */
struct drawing {
	int height, ascent;
	const char *const *strips;
};

extern const struct drawing drawing_5x7, drawing_9x16;

NEVER_NULL struct bitfont *bitfont_create(int height, int ascent);
NEVER_NULL struct bitfont *bitfont_builtin(enum builtin_font which);
/* Accepts NULL. */
void bitfont_destroy(struct bitfont *font);

/* NULL if there is none. */
const struct bitglyph *bitfont_find(const struct bitfont *font, uint32_t code);
/* Adds or replaces a glyph. The caller draws on the dots, which start dark. */
NEVER_NULL uint8_t *bitfont_put(struct bitfont *font, struct bitglyph glyph);
void bitfont_remove(struct bitfont *font, uint32_t code);
/* Whether every glyph leaves its last column dark, to part it from the next. */
bool bitfont_has_gap(const struct bitfont *font);
