#include "server/text/layout.h"

#include <stdlib.h>

#include "proto/base/ref.h"
#include "server/text/wrap.h"

/* A line that would run further is cut off here, well within an int. */
#define MAX_WIDTH (INT64_C(1) << 29)

struct placed_glyph {
	struct glyph *glyph;
	int x, y; /* its origin, from the line's */
	struct rgb color;
};

/* Where the reader enters and leaves a glyph that takes room. */
struct stop {
	int source;
	int before, after;
};

struct line {
	struct placed_glyph *glyphs; /* in order of their ink's left edge */
	int count;
	int left, right; /* of ink and advance together */
	struct stop *stops;
	int stop_count;
};

struct layout {
	struct ref ref;
	struct line *lines;
	int line_count;
	int top, bottom; /* of all lines' ink, from the baseline */
	int widest_glyph;
	int pitch;    /* from line to line */
	int baseline; /* from the top of a line */
	int margin;
	struct extent extent;
};

/* The lines to be set, once they are wrapped and shaped. */
struct copy {
	struct passage_line *texts;
	struct shaped_line *shaped;
	int count;
	bool split;
};

/* The pen counts UNITS_PER_EM to a pixel. A zoomed face keeps to its own coarser grid. */
static int to_pixels(int64_t pen, struct cut cut)
{
	return floor_div(pen + (int64_t)cut.zoom * UNITS_PER_EM / 2,
		       (int64_t)cut.zoom * UNITS_PER_EM) *
		cut.zoom;
}

static int64_t to_pen(int64_t units, struct cut cut)
{
	return units * cut.em_px * cut.zoom;
}

static int64_t advance_of(
	const struct shaped_glyph *shaped, const struct glyph *glyph, struct cut cut)
{
	if (cut.em_px <= SNAP_MAX_EM && shaped->advance != 0)
		return (int64_t)glyph_advance(glyph) * UNITS_PER_EM;
	return to_pen(MAX(shaped->advance, 0), cut);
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

static struct line place_line(struct fonts *fonts, const struct shaped_line *from,
	const struct rgb *colors, const struct type *type)
{
	struct line line = { .glyphs = xcalloc(from->count + 1, sizeof *line.glyphs),
		.stops = xcalloc(from->count + 1, sizeof *line.stops) };
	struct cut cut = { .zoom = 1 };
	int64_t pen = 0, origin = 0; /* where the pen entered the face that it is in */

	for (int i = 0; i < from->count && origin + pen / UNITS_PER_EM < MAX_WIDTH; i++) {
		const struct shaped_glyph *shaped = &from->glyphs[i];

		if (i == 0 || shaped->face != shaped[-1].face) {
			origin += to_pixels(pen, cut);
			pen = 0;
			cut = type_cut(type, shaped->face);
		}

		struct placed_glyph placed = {
			fonts_glyph(fonts, shaped->face, shaped->index, cut),
			origin + to_pixels(pen + to_pen(shaped->dx, cut), cut),
			to_pixels(to_pen(shaped->dy, cut), cut),
			colors[shaped->source],
		};

		int left = origin + to_pixels(pen, cut);

		pen += advance_of(shaped, placed.glyph, cut);

		int right = origin + to_pixels(pen, cut);

		if (right > left)
			line.stops[line.stop_count++] =
				(struct stop){ shaped->source, shaped->backwards ? right : left,
					shaped->backwards ? left : right };
		/* The gap after the last glyph parts it from nothing. */
		line.right = right - (shaped->face->has_gap ? cut.zoom : 0);
		if (glyph_ink(placed.glyph).width > 0)
			insert(&line, placed);
		else
			glyph_unref(placed.glyph);
	}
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

static struct layout *place(struct fonts *fonts, const struct copy *copy, const struct type *type)
{
	struct layout *layout = xcalloc(1, sizeof *layout);

	layout->lines = xcalloc(copy->count, sizeof *layout->lines);
	layout->line_count = copy->count;
	layout->extent =
		(struct extent){ .lines = copy->count, .blank = true, .split = copy->split };
	for (int i = 0; i < copy->count; i++) {
		if (layout->extent.blank)
			layout->extent.right_to_left = copy->shaped[i].right_to_left;
		fonts_lock(fonts);
		layout->lines[i] = place_line(fonts, &copy->shaped[i], copy->texts[i].colors, type);
		fonts_unlock(fonts);
		measure_line(layout, &layout->lines[i]);
	}
	return layout;
}

/* The lines that come of it keep the direction of the whole. */
static void wrap(struct copy *copy, struct passage_line text, const struct text_params *params,
	const struct type *type)
{
	struct fonts *fonts = params->repertoire.fonts;
	int64_t *advances = xcalloc(text.length + 1, sizeof *advances);
	int64_t width = (int64_t)(params->wrap_px - 2 * params->margin_px) * UNITS_PER_EM;

	fonts_lock(fonts);

	struct shaped_line line = shaper_shape(&params->repertoire, text);

	fonts_unlock(fonts);
	/* A glyph at a time, so that an alert need not wait for the whole of a long preview. */
	for (int i = 0; i < line.count; i++) {
		const struct shaped_glyph *shaped = &line.glyphs[i];
		struct cut cut = type_cut(type, shaped->face);

		fonts_lock(fonts);

		struct glyph *glyph = fonts_glyph(fonts, shaped->face, shaped->index, cut);

		fonts_unlock(fonts);
		advances[shaped->source] += advance_of(shaped, glyph, cut);
		glyph_unref(glyph);
	}
	text.direction = line.right_to_left ? READING_RTL : READING_LTR;
	copy->count += wrap_line(text, advances, width, copy->texts + copy->count, &copy->split);
	free(line.glyphs);
	free(advances);
}

static struct copy copy_of(
	const struct passage *passage, const struct text_params *params, const struct type *type)
{
	struct copy copy = {
		.texts = xcalloc(passage->line_count + passage->length, sizeof *copy.texts),
	};

	for (int i = 0; i < passage->line_count; i++)
		if (params->wrap_px && passage->lines[i].length > 0)
			wrap(&copy, passage->lines[i], params, type);
		else
			copy.texts[copy.count++] = passage->lines[i];
	copy.shaped = xcalloc(copy.count, sizeof *copy.shaped);
	for (int i = 0; i < copy.count; i++) {
		fonts_lock(params->repertoire.fonts);
		copy.shaped[i] = shaper_shape(&params->repertoire, copy.texts[i]);
		fonts_unlock(params->repertoire.fonts);
	}
	return copy;
}

/* The type's baseline, unless a mark would be clipped there. An outline gets what room is left. */
static void set_baseline(
	struct layout *layout, const struct type *type, const struct text_params *params)
{
	int ink_px = layout->bottom - layout->top;
	int margin = CLAMP((params->line_px - ink_px) / 2, 0, params->margin_px);

	layout->margin = params->margin_px;
	layout->pitch = MAX(params->line_px, ink_px);
	layout->baseline =
		CLAMP(type->ascent, margin - layout->top, layout->pitch - layout->bottom - margin);
	layout->extent.width += 2 * layout->margin;
	layout->extent.height = layout->pitch * layout->line_count;
}

struct layout *layout_create(const struct passage *passage, const struct text_params *params)
{
	struct type type = type_largest(params);
	struct copy copy = copy_of(passage, params, &type);
	struct layout *layout = place(params->repertoire.fonts, &copy, &type);
	/* Pixel glyphs would have to halve to make room for an outline. */
	int room_px = params->line_px - (type.grid || type.zoom ? 0 : 2 * params->margin_px);

	while (layout->bottom - layout->top > room_px &&
		type_shrink(&type, params, layout->bottom - layout->top, room_px)) {
		layout_release(layout);
		layout = place(params->repertoire.fonts, &copy, &type);
	}
	set_baseline(layout, &type, params);
	for (int i = 0; i < copy.count; i++)
		free(copy.shaped[i].glyphs);
	free(copy.shaped);
	free(copy.texts);
	return layout;
}

struct layout *layout_hold(struct layout *layout)
{
	ref_hold(&layout->ref);
	return layout;
}

void layout_release(struct layout *layout)
{
	if (!layout || !ref_release(&layout->ref))
		return;
	for (int i = 0; i < layout->line_count; i++) {
		for (int k = 0; k < layout->lines[i].count; k++)
			glyph_unref(layout->lines[i].glyphs[k].glyph);
		free(layout->lines[i].glyphs);
		free(layout->lines[i].stops);
	}
	free(layout->lines);
	free(layout);
}

struct extent layout_extent(const struct layout *layout)
{
	return layout->extent;
}

struct text_style layout_style_within(
	const struct layout *layout, struct text_style style, int width, int height)
{
	struct extent extent = layout->extent;

	if (style.align == ALIGN_CENTER && extent.width - 2 * layout->margin > width)
		style.align = extent.right_to_left ? ALIGN_END : ALIGN_START;
	if (style.valign == ALIGN_CENTER && extent.height > height && extent.lines > 1)
		style.valign = ALIGN_START;
	return style;
}

int layout_cursor_x(const struct layout *layout, int index)
{
	const struct line *line = &layout->lines[0];
	const struct stop *first = NULL, *passed = NULL;

	for (const struct stop *stop = line->stops; stop < line->stops + line->stop_count; stop++) {
		if (!first || stop->source < first->source)
			first = stop;
		if (stop->source < index && (!passed || stop->source > passed->source))
			passed = stop;
	}

	int x = passed ? passed->after : first ? first->before : 0;

	return layout->margin + MIN(x, line->right) - line->left;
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

/* With `stamp`, every glyph is in that colour. */
static void draw_lines(const struct layout *layout, struct image *canvas, int x, int y,
	enum align align, const struct rgb *stamp)
{
	for (int i = MAX(-y / layout->pitch, 0);
		i < layout->line_count && y + i * layout->pitch < canvas->height; i++) {
		const struct line *line = &layout->lines[i];
		int spare = layout->extent.width - 2 * layout->margin - (line->right - line->left);
		int origin = x + layout->margin + align_offset(align, spare) - line->left;
		int baseline = y + i * layout->pitch + layout->baseline;
		int end = first_from(line, canvas->width - origin);

		for (int k = first_from(line, -origin - layout->widest_glyph); k < end; k++) {
			const struct placed_glyph *at = &line->glyphs[k];

			(stamp ? glyph_stamp : glyph_draw)(at->glyph, canvas, origin + at->x,
				baseline + at->y, stamp ? *stamp : at->color);
		}
	}
}

void layout_draw(const struct layout *layout, struct image *canvas, int x, int y,
	const struct text_style *style)
{
	int margin = layout->margin;

	for (int dy = -margin; margin && dy <= margin; dy += margin)
		for (int dx = -margin; dx <= margin; dx += margin)
			if (dx || dy)
				draw_lines(layout, canvas, x + dx, y + dy, style->align,
					&style->outline.rgb);
	draw_lines(layout, canvas, x, y, style->align, NULL);
}
