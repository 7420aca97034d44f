#include "server/render/text/layout.h"

#include <stdlib.h>

#include "server/render/text/face.h"
#include "server/render/text/glyph.h"
#include "server/render/text/shaper.h"

#define MIN_EM 3

struct placed_glyph {
	struct glyph *glyph;
	int x, y; /* its origin, from the line's */
};

struct line {
	struct placed_glyph *glyphs; /* in order of their ink's left edge */
	int count;
	int left, right; /* of ink and advance together */
};

struct layout {
	struct line *lines;
	int line_count;
	int top, bottom; /* of all lines' ink, from the baseline */
	int widest_glyph;
	int pitch;    /* from line to line */
	int baseline; /* from the top of a line */
	struct extent extent;
};

/* A size of type. */
struct type {
	enum font_kind kind;
	int em_px;
};

/* A zoomed pixel font keeps to its own coarser grid. */
static int to_pixels(int64_t units, struct type type)
{
	int grid = type.kind == FONT_PIXEL ? type.em_px / PIXEL_EM : 1;

	return floor_div(units * (type.em_px / grid) + UNITS_PER_EM / 2, UNITS_PER_EM) * grid;
}

static int64_t to_units(int64_t pixels, struct type type)
{
	return pixels * UNITS_PER_EM / type.em_px;
}

static int left_edge(const struct placed_glyph *placed)
{
	return placed->x + glyph_ink(placed->glyph).x;
}

/* The glyphs come nearly in order, so each moves a few places at most. */
static void insert(struct line *line, struct placed_glyph placed)
{
	int at = line->count++;

	for (; at > 0 && left_edge(&line->glyphs[at - 1]) > left_edge(&placed); at--)
		line->glyphs[at] = line->glyphs[at - 1];
	line->glyphs[at] = placed;
}

static struct line place_line(struct fonts *fonts, const struct shaped_line *from, struct type type)
{
	struct line line = { .glyphs = xcalloc(from->count + 1, sizeof *line.glyphs) };
	int64_t pen = 0;

	for (int i = 0; i < from->count; i++) {
		const struct shaped_glyph *shaped = &from->glyphs[i];
		struct placed_glyph placed = {
			fonts_glyph(fonts, shaped->face, shaped->index, type.kind, type.em_px),
			to_pixels(pen + shaped->dx, type),
			to_pixels(shaped->dy, type),
		};

		if (type.em_px <= SNAP_MAX_EM && shaped->advance != 0)
			pen = to_units(to_pixels(pen, type) + glyph_advance(placed.glyph), type);
		else
			pen += shaped->advance;
		if (glyph_ink(placed.glyph).width > 0)
			insert(&line, placed);
		else
			glyph_unref(placed.glyph);
	}
	line.right = to_pixels(pen, type);
	return line;
}

static void measure_line(struct layout *layout, struct line *line)
{
	for (int i = 0; i < line->count; i++) {
		const struct placed_glyph *placed = &line->glyphs[i];
		struct rect ink = glyph_ink(placed->glyph);
		int top = placed->y + ink.y, bottom = top + ink.height;
		bool first = layout->extent.blank;

		line->left = MIN(line->left, placed->x + ink.x);
		line->right = MAX(line->right, placed->x + ink.x + ink.width);
		layout->top = first ? top : MIN(layout->top, top);
		layout->bottom = first ? bottom : MAX(layout->bottom, bottom);
		layout->widest_glyph = MAX(layout->widest_glyph, ink.width);
		layout->extent.blank = false;
	}
	layout->extent.width = MAX(layout->extent.width, line->right - line->left);
}

static struct layout *place(
	struct fonts *fonts, const struct shaped_line *shaped, int line_count, struct type type)
{
	struct layout *layout = xcalloc(1, sizeof *layout);

	layout->lines = xcalloc(line_count, sizeof *layout->lines);
	layout->line_count = line_count;
	layout->extent.blank = true;
	for (int i = 0; i < line_count; i++) {
		if (layout->extent.blank)
			layout->extent.right_to_left = shaped[i].right_to_left;
		layout->lines[i] = place_line(fonts, &shaped[i], type);
		measure_line(layout, &layout->lines[i]);
	}
	return layout;
}

/* Latin letters take about one em. Where rows can be spared, some go between the lines. */
static struct type largest_type(enum font_kind kind, int line_px)
{
	if (kind == FONT_PIXEL)
		return (struct type){ kind, line_px - line_px % PIXEL_EM };
	return (struct type){ kind, line_px < PIXEL_EM ? line_px + 1 : line_px * 7 / 8 };
}

/* The next size to try when the ink is too tall. An em of 0 means that there is none. */
static struct type smaller_type(struct type type, int ink_px, int line_px)
{
	int em_px = MAX(type.em_px * line_px / ink_px, MIN_EM);

	if (type.kind == FONT_PIXEL)
		type.em_px -= PIXEL_EM;
	else
		type.em_px = em_px < type.em_px ? em_px : 0;
	return type;
}

/* Texts of one size share a baseline, unless a mark would be clipped there. */
static void set_baseline(struct layout *layout, struct type type, int line_px)
{
	int ascent = type.kind == FONT_PIXEL ? type.em_px * 14 / PIXEL_EM : type.em_px * 4 / 5;

	layout->pitch = MAX(line_px, layout->bottom - layout->top);
	layout->baseline = CLAMP(
		(line_px - type.em_px) / 2 + ascent, -layout->top, layout->pitch - layout->bottom);
	layout->extent.height = layout->pitch * layout->line_count;
}

struct layout *layout_create(
	struct fonts *fonts, const struct passage *passage, enum font_kind kind, int line_px)
{
	int count = passage->line_count;
	struct shaped_line *shaped = xcalloc(count, sizeof *shaped);
	struct type type = largest_type(kind, line_px);

	fonts_lock(fonts);
	for (int i = 0; i < count; i++)
		shaped[i] = shaper_shape(fonts, kind, passage->lines[i]);

	struct layout *layout = place(fonts, shaped, count, type);

	while (layout->bottom - layout->top > line_px) {
		struct type smaller = smaller_type(type, layout->bottom - layout->top, line_px);

		if (smaller.em_px == 0)
			break;
		type = smaller;
		layout_destroy(layout);
		layout = place(fonts, shaped, count, type);
	}
	fonts_unlock(fonts);
	set_baseline(layout, type, line_px);
	for (int i = 0; i < count; i++)
		free(shaped[i].glyphs);
	free(shaped);
	return layout;
}

void layout_destroy(struct layout *layout)
{
	for (int i = 0; i < layout->line_count; i++) {
		for (int k = 0; k < layout->lines[i].count; k++)
			glyph_unref(layout->lines[i].glyphs[k].glyph);
		free(layout->lines[i].glyphs);
	}
	free(layout->lines);
	free(layout);
}

struct extent layout_extent(const struct layout *layout)
{
	return layout->extent;
}

/* The first glyph whose ink starts at x or to its right. */
static int first_from(const struct line *line, int x)
{
	int low = 0, high = line->count;

	while (low < high) {
		int middle = (low + high) / 2;

		if (left_edge(&line->glyphs[middle]) < x)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static int indent(const struct layout *layout, const struct line *line, enum align align)
{
	int spare = layout->extent.width - (line->right - line->left);

	return align == ALIGN_START ? 0 : align == ALIGN_CENTER ? spare / 2 : spare;
}

void layout_draw(const struct layout *layout, struct image *canvas, int x, int y, enum align align,
	struct rgb color)
{
	for (int i = MAX(-y / layout->pitch, 0);
		i < layout->line_count && y + i * layout->pitch < canvas->height; i++) {
		const struct line *line = &layout->lines[i];
		int origin = x + indent(layout, line, align) - line->left;
		int baseline = y + i * layout->pitch + layout->baseline;
		int end = first_from(line, canvas->width - origin);

		for (int k = first_from(line, -origin - layout->widest_glyph); k < end; k++) {
			const struct placed_glyph *placed = &line->glyphs[k];

			glyph_draw(placed->glyph, canvas, origin + placed->x, baseline + placed->y,
				color);
		}
	}
}
