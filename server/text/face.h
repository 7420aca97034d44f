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

#define DRAWING_THREADS_MAX 4

struct face {
	uint64_t id; /* unlike its address, never used again */
	enum face_kind kind;
	FT_Face outlines;
	hb_font_t *shaper;
	struct fontfile file; /* unless it is one of the machine's */
	int dots_per_em;      /* of a user's outlines that trace square dots; otherwise 0 */
	bool has_gap;         /* see bitfont_has_gap() */
	struct face *twins[DRAWING_THREADS_MAX]; /* the same outlines, for each drawing thread */
};

/* NULL if the file cannot be read as a font. */
struct face *face_open(FT_Library library, const char *path, int index, enum face_kind kind);
/* Takes over the file. */
NEVER_NULL struct face *face_adopt(FT_Library library, struct fontfile file);
/* For a face that was adopted. Pixel fonts keep no state, so they need none. */
void face_add_twins(struct face *face, FT_Library library, int count);
/* Accepts NULL. */
void face_close(struct face *face);
bool face_has(const struct face *face, uint32_t code);
