#include "server/text/type.h"

#define MIN_EM 3
/* Beside pixel glyphs, outlines start at this many dots to the em, and stop at the second. */
#define GRID_EM 15
#define GRID_MIN_EM 10
#define GRID_ASCENT 14
#define BITMAP_MIN_EM 7

static const struct bitfont *bitmaps_of(const struct text_params *params)
{
	return params->repertoire.chosen ? params->repertoire.chosen->file.pixels : NULL;
}

/* Texts of one size share a baseline. */
static int ascent_of(const struct type *type, const struct text_params *params)
{
	const struct bitfont *font = bitmaps_of(params);
	int line_px = params->line_px;

	if (font)
		return (line_px - font->height * type->zoom) / 2 + font->ascent * type->zoom;
	if (type->grid && params->repertoire.chosen)
		return (line_px - type->em_px) / 2 + type->em_px * GRID_ASCENT / GRID_EM;
	if (type->grid)
		return (line_px - PIXEL_EM * type->grid) / 2 + GRID_ASCENT * type->grid;
	return (line_px - type->em_px) / 2 + type->em_px * 4 / 5;
}

/* Latin letters take about one em. Where rows can be spared, some go between the lines. */
struct type type_largest(const struct text_params *params)
{
	const struct bitfont *font = bitmaps_of(params);
	int line_px = params->line_px;
	struct type type = {
		.em_px = line_px < PIXEL_EM ? line_px + 1 : line_px * 7 / 8,
		.grid = params->repertoire.grid ? line_px / PIXEL_EM : 0,
		.zoom = font ? MAX(line_px / font->height, 1) : 0,
		.one_bit = params->one_bit,
	};

	/* Outlines match the pixel glyphs beside them, unless they are the chosen font. */
	if (type.grid && params->repertoire.chosen && !font)
		type.em_px = GRID_EM * line_px / PIXEL_EM;
	else if (type.grid)
		type.em_px = GRID_EM * type.grid;
	type.ascent = ascent_of(&type, params);
	return type;
}

/* Outlines give way first, since they can do so by a little. */
bool type_shrink(struct type *type, const struct text_params *params, int ink_px, int room_px)
{
	int least = MAX(GRID_MIN_EM * type->grid, type->zoom ? BITMAP_MIN_EM : MIN_EM);

	if (type->em_px > least) {
		type->em_px = MAX((int64_t)type->em_px * room_px / ink_px, least);
	} else if (type->grid > 1 || type->zoom > 1) {
		type->grid -= type->grid > 1;
		type->zoom -= type->zoom > 1;
		type->em_px = type->grid ? GRID_EM * type->grid : least;
	} else {
		return false;
	}
	type->ascent = ascent_of(type, params);
	return true;
}

struct cut type_cut(const struct type *type, const struct face *face)
{
	if (face->kind == FACE_BITMAP)
		return (struct cut){ 1, type->zoom, true };
	if (face->dots_per_em)
		return (struct cut){ face->dots_per_em,
			MAX(type->em_px * PIXEL_EM / GRID_EM / face->dots_per_em, 1), true };
	if (face->kind == FACE_GRID && type->grid)
		return (struct cut){ PIXEL_EM, type->grid, true };
	return (struct cut){ type->em_px, 1, type->one_bit };
}
