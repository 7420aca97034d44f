/* One font, open for shaping and for drawing. For one thread at a time. */
#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H
#include <hb.h>

#include "server/text/fontfile.h"

/* Shaping is done once for all sizes, in these units. A FACE_BITMAP's em is one dot. */
#define UNITS_PER_EM 4096

enum face_kind {
	FACE_OUTLINE,
	FACE_GRID,   /* as Unifont: outlines of square dots, joined by presentation forms */
	FACE_COLOR,  /* pictures of emoji */
	FACE_BITMAP, /* has `file.pixels` in place of `outlines` and `shaper` */
};

struct face {
	enum face_kind kind;
	FT_Face outlines;
	hb_font_t *shaper;
	struct fontfile file; /* unless it is one of the machine's */
	int dots_per_em;      /* of a user's outlines that trace square dots; otherwise 0 */
	bool has_gap;         /* see bitfont_has_gap() */
};

/* NULL if the file cannot be read as a font. */
struct face *face_open(FT_Library library, const char *path, int index, enum face_kind kind);
/* Takes over the file. */
NEVER_NULL struct face *face_adopt(FT_Library library, struct fontfile file);
/* Accepts NULL. */
void face_close(struct face *face);
bool face_has(const struct face *face, uint32_t code);
