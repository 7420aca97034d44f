/*
 * A small glyph is kept as a mask. A large one is kept as its outline and filled as it is drawn,
 * so that a glyph takes a few kilobytes at most, however tall the canvas.
 */
#include "server/render/text/glyph.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "server/render/text/face.h"

#include FT_OUTLINE_H

#define MASK_MAX_EM 40

struct glyph {
	atomic_int references;
	struct rect ink;
	int advance;

	uint8_t *mask; /* coverage, a byte for each zoom × zoom pixels of the ink */
	int zoom;

	FT_Library library;
	FT_Outline outline; /* when there is no mask */
};

/* Where the spans of an outline go. */
struct brush {
	struct image *canvas;
	int x, y;
	struct rgb color;
};

static struct rect ink_of(const FT_Outline *outline)
{
	FT_BBox box;

	FT_Outline_Get_CBox(outline, &box);

	int left = floor_div(box.xMin, 64), right = floor_div(box.xMax + 63, 64);
	int bottom = floor_div(box.yMin, 64), top = floor_div(box.yMax + 63, 64);

	return (struct rect){ left, -top, right - left, top - bottom };
}

static void keep_mask(struct glyph *glyph, FT_Outline *outline, bool one_bit)
{
	struct rect ink = glyph->ink;
	size_t size = (size_t)ink.width * ink.height;
	int zoom = glyph->zoom;
	FT_Bitmap bitmap = {
		.rows = ink.height,
		.width = ink.width,
		.pitch = ink.width,
		.buffer = xcalloc(size, 1),
		.num_grays = 256,
		.pixel_mode = FT_PIXEL_MODE_GRAY,
	};

	FT_Outline_Translate(outline, -ink.x * 64, (ink.y + ink.height) * 64);
	FT_Outline_Get_Bitmap(glyph->library, outline, &bitmap);
	glyph->mask = bitmap.buffer;
	for (size_t i = 0; one_bit && i < size; i++)
		glyph->mask[i] = glyph->mask[i] >= 128 ? 255 : 0;
	glyph->ink =
		(struct rect){ ink.x * zoom, ink.y * zoom, ink.width * zoom, ink.height * zoom };
}

/* Copied by hand, so that freeing a glyph needs nothing of FreeType. */
static void keep_outline(struct glyph *glyph, const FT_Outline *from)
{
	FT_Outline *to = &glyph->outline;

	*to = *from;
	to->points = xmemdup(from->points, from->n_points * sizeof *from->points);
	to->tags = xmemdup(from->tags, from->n_points * sizeof *from->tags);
	to->contours = xmemdup(from->contours, from->n_contours * sizeof *from->contours);
}

static int hinting_for(const struct face *face, int em_px)
{
	if (face->pixel || em_px > MASK_MAX_EM)
		return FT_LOAD_NO_HINTING;
	/* Light hinting sharpens horizontal strokes and leaves the shaper's advances true. */
	return em_px > SNAP_MAX_EM ? FT_LOAD_TARGET_LIGHT
				   : FT_LOAD_TARGET_MONO | FT_LOAD_FORCE_AUTOHINT;
}

struct glyph *glyph_load(struct face *face, uint32_t index, enum font_kind kind, int em_px)
{
	struct glyph *glyph = xcalloc(1, sizeof *glyph);
	FT_GlyphSlot slot = face->outlines->glyph;
	int zoom = kind == FONT_PIXEL ? em_px / PIXEL_EM : 1;
	bool small = em_px / zoom <= MASK_MAX_EM;
	int hinting = hinting_for(face, em_px / zoom);

	atomic_init(&glyph->references, 1);
	glyph->zoom = zoom;
	glyph->library = slot->library;
	if (FT_Set_Pixel_Sizes(face->outlines, 0, em_px / zoom) != 0 ||
		FT_Load_Glyph(face->outlines, index, FT_LOAD_NO_BITMAP | hinting) != 0 ||
		slot->format != FT_GLYPH_FORMAT_OUTLINE)
		return glyph;

	struct rect ink = ink_of(&slot->outline);

	glyph->advance = (slot->advance.x + 32) / 64 * zoom;
	if (ink.width == 0 || ink.height == 0)
		return glyph;
	glyph->ink = ink;
	if (small)
		keep_mask(glyph, &slot->outline, kind == FONT_PIXEL);
	else
		keep_outline(glyph, &slot->outline);
	return glyph;
}

struct glyph *glyph_ref(struct glyph *glyph)
{
	atomic_fetch_add(&glyph->references, 1);
	return glyph;
}

void glyph_unref(struct glyph *glyph)
{
	if (!glyph || atomic_fetch_sub(&glyph->references, 1) > 1)
		return;
	free(glyph->mask);
	free(glyph->outline.points);
	free(glyph->outline.tags);
	free(glyph->outline.contours);
	free(glyph);
}

struct rect glyph_ink(const struct glyph *glyph)
{
	return glyph->ink;
}

int glyph_advance(const struct glyph *glyph)
{
	return glyph->advance;
}

static inline void blend(uint8_t *pixel, struct rgb color, unsigned coverage)
{
	pixel[0] = (color.r * coverage + pixel[0] * (255 - coverage) + 127) / 255;
	pixel[1] = (color.g * coverage + pixel[1] * (255 - coverage) + 127) / 255;
	pixel[2] = (color.b * coverage + pixel[2] * (255 - coverage) + 127) / 255;
}

/* In both ways of drawing, `seen` is the part of the ink on the canvas, from the glyph's origin. */
static void draw_mask(const struct glyph *glyph, struct brush brush, struct rect seen)
{
	struct rect ink = glyph->ink;
	int zoom = glyph->zoom;

	for (int y = seen.y; y < seen.y + seen.height; y++) {
		const uint8_t *row = glyph->mask + (y - ink.y) / zoom * (ink.width / zoom);
		uint8_t *pixel = image_at(brush.canvas, brush.x + seen.x, brush.y + y);

		for (int x = seen.x; x < seen.x + seen.width; x++, pixel += 3) {
			uint8_t coverage = row[(x - ink.x) / zoom];

			if (coverage)
				blend(pixel, brush.color, coverage);
		}
	}
}

/* FreeType counts rows upwards from the baseline. */
static void fill_spans(int y, int count, const FT_Span *spans, void *user)
{
	const struct brush brush = *(const struct brush *)user;

	for (int i = 0; i < count; i++) {
		FT_Span span = spans[i];
		uint8_t *pixel = image_at(brush.canvas, brush.x + span.x, brush.y - 1 - y);

		for (int n = span.len; n > 0; n--, pixel += 3)
			if (span.coverage == 255)
				*(struct rgb *)pixel = brush.color;
			else
				blend(pixel, brush.color, span.coverage);
	}
}

/* FreeType's rasteriser keeps its state on the stack, so threads may share the library. */
static void draw_outline(const struct glyph *glyph, struct brush brush, struct rect seen)
{
	FT_Outline outline = glyph->outline;
	FT_Raster_Params params = {
		.flags = FT_RASTER_FLAG_AA | FT_RASTER_FLAG_DIRECT | FT_RASTER_FLAG_CLIP,
		.gray_spans = fill_spans,
		.user = &brush,
		.clip_box = { seen.x, -(seen.y + seen.height), seen.x + seen.width, -seen.y },
	};

	FT_Outline_Render(glyph->library, &outline, &params);
}

void glyph_draw(const struct glyph *glyph, struct image *canvas, int x, int y, struct rgb color)
{
	struct brush brush = { canvas, x, y, color };
	struct rect ink = glyph->ink;
	struct rect seen = { .x = MAX(ink.x, -x), .y = MAX(ink.y, -y) };

	seen.width = MIN(ink.x + ink.width, canvas->width - x) - seen.x;
	seen.height = MIN(ink.y + ink.height, canvas->height - y) - seen.y;
	if (seen.width <= 0 || seen.height <= 0)
		return;
	if (glyph->mask)
		draw_mask(glyph, brush, seen);
	else
		draw_outline(glyph, brush, seen);
}
