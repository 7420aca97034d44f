/* A size of type: how large each kind of face is drawn, so that together they fill a line. */
#pragma once

#include "server/text/shaper.h"

/* What a text is set in. */
struct text_params {
	struct repertoire repertoire; /* `grid` needs lines of PIXEL_EM or more */
	int line_px;
	bool one_bit;  /* outlines are not anti-aliased */
	int margin_px; /* around the ink, for an outline */
	int wrap_px;   /* the widest that a line may be; 0 for no wrapping */
};

struct type {
	int em_px;  /* of outlines and emoji */
	int grid;   /* Unifont's zoom; 0 scales it like any outlines */
	int zoom;   /* of a chosen bitmap font; 0 with none */
	int ascent; /* from the top of a line */
	bool one_bit;
};

struct type type_largest(const struct text_params *params);
/* For when the ink is taller than the room. False if the type is as small as it goes. */
bool type_shrink(struct type *type, const struct text_params *params, int ink_px, int room_px);
struct cut type_cut(const struct type *type, const struct face *face);
