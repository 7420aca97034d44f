/*
 * A small glyph is kept as a mask. A large one is kept as its outline and filled as it is drawn,
 * so that a glyph takes a few kilobytes at most, however tall the canvas.
 */
#include "server/text/glyph.h"

#include <stdlib.h>
#include <string.h>

#include FT_OUTLINE_H

#include "proto/base/ref.h"

#define MASK_MAX_EM 40
/* Emoji come at about this size. Larger ones repeat pixels. */
#define PICTURE_MAX_EM 128
/* No real glyph reaches this many ems from its origin. */
#define MAX_REACH 16
#define FAINTEST_DOT 40 /* of 255 */

struct glyph {
	struct ref ref;
	struct rect ink;
	int advance;

	uint8_t *mask;        /* coverage, a byte for each zoom × zoom pixels of the ink */
	struct image *colors; /* of an emoji, for each byte of the mask; multiplied by it */
	int zoom;

	FT_Library library;
	FT_Outline outline; /* when there is no mask */
};

/* Where the spans of an outline go. */
struct brush {
	struct image *canvas;
	int x, y;
	struct rgb color;
	const struct image *colors; /* optional, in place of `color` */
};

static struct rect ink_of(const FT_Outline *outline)
{
	FT_BBox box;

	FT_Outline_Get_CBox(outline, &box);

	int left = floor_div(box.xMin, 64), right = floor_div(box.xMax + 63, 64);
	int bottom = floor_div(box.yMin, 64), top = floor_div(box.yMax + 63, 64);

	return (struct rect){ left, -top, right - left, top - bottom };
}

static uint8_t brightest_around(const uint8_t *mask, struct rect ink, int x, int y)
{
	uint8_t brightest = 0;

	for (int v = MAX(y - 1, 0); v <= MIN(y + 1, ink.height - 1); v++)
		for (int u = MAX(x - 1, 0); u <= MIN(x + 1, ink.width - 1); u++)
			brightest = MAX(brightest, mask[v * ink.width + u]);
	return brightest;
}

/* A dot that straddles pixels half covers none of them, yet tells letters apart: keep its peak. */
static void make_one_bit(uint8_t *mask, struct rect ink)
{
	uint8_t *grey = xmemdup(mask, (size_t)ink.width * ink.height);

	for (int i = 0; i < ink.width * ink.height; i++) {
		bool peak = grey[i] >= FAINTEST_DOT &&
			grey[i] == brightest_around(grey, ink, i % ink.width, i / ink.width);

		mask[i] = grey[i] >= 128 || peak ? 255 : 0;
	}
	free(grey);
}

static void keep_mask(struct glyph *glyph, FT_Outline *outline, bool one_bit)
{
	struct rect ink = glyph->ink;
	size_t size = (size_t)ink.width * ink.height;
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
	if (one_bit)
		make_one_bit(glyph->mask, ink);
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

static int hinting_for(const struct face *face, struct cut cut)
{
	if (face->kind == FACE_GRID || face->dots_per_em || cut.em_px > MASK_MAX_EM)
		return FT_LOAD_NO_HINTING;
	if (cut.one_bit && cut.em_px > SNAP_MAX_EM)
		return FT_LOAD_TARGET_MONO;
	/* Light hinting sharpens horizontal strokes and leaves the shaper's advances true. */
	return cut.em_px > SNAP_MAX_EM ? FT_LOAD_TARGET_LIGHT
				       : FT_LOAD_TARGET_MONO | FT_LOAD_FORCE_AUTOHINT;
}

static void load_outline(struct glyph *glyph, struct face *face, uint32_t index, struct cut cut)
{
	FT_GlyphSlot slot = face->outlines->glyph;

	glyph->library = slot->library;
	if (FT_Set_Pixel_Sizes(face->outlines, 0, cut.em_px) != 0 ||
		FT_Load_Glyph(face->outlines, index, FT_LOAD_NO_BITMAP | hinting_for(face, cut)) !=
			0 ||
		slot->format != FT_GLYPH_FORMAT_OUTLINE)
		return;

	struct rect ink = ink_of(&slot->outline);
	int reach = MAX_REACH * cut.em_px;

	glyph->advance = CLAMP((slot->advance.x + 32) / 64, 0, reach);
	if (ink.width == 0 || ink.height == 0 ||
		MAX(abs(ink.x) + ink.width, abs(ink.y) + ink.height) > reach)
		return;
	glyph->ink = ink;
	if (cut.em_px <= MASK_MAX_EM || cut.one_bit || cut.zoom > 1)
		keep_mask(glyph, &slot->outline, cut.one_bit);
	else
		keep_outline(glyph, &slot->outline);
}

/* Its ink leaves out the dark rows and columns around the dots. */
static void load_bitmap(struct glyph *glyph, const struct bitfont *font, uint32_t code)
{
	const struct bitglyph *from = bitfont_find(font, code);
	int left = from->width, right = 0, top = font->height, bottom = 0;

	glyph->advance = from->advance;
	for (int i = 0; i < from->width * font->height; i++) {
		if (!from->dots[i])
			continue;
		left = MIN(left, i % from->width);
		right = MAX(right, i % from->width + 1);
		top = MIN(top, i / from->width);
		bottom = i / from->width + 1;
	}
	if (bottom == 0)
		return;
	glyph->ink =
		(struct rect){ from->left + left, top - font->ascent, right - left, bottom - top };
	glyph->mask = xcalloc(right - left, bottom - top);
	for (int y = top; y < bottom; y++)
		memcpy(glyph->mask + (y - top) * (right - left),
			from->dots + y * from->width + left, right - left);
}

/* Three channels of FreeType's BGRA pixels, at a new size. */
static struct image *scaled(const FT_Bitmap *bitmap, const int channels[3], struct rect size)
{
	struct image *from = image_create(bitmap->width, bitmap->rows);
	struct image *to = image_create(size.width, size.height);

	for (int y = 0; y < from->height; y++)
		for (int i = 0; i < 3 * from->width; i++)
			image_at(from, 0, y)[i] =
				bitmap->buffer[y * bitmap->pitch + i / 3 * 4 + channels[i % 3]];
	image_scale(to, from);
	image_destroy(from);
	return to;
}

static void load_picture(struct glyph *glyph, FT_Face face, uint32_t index, int em_px)
{
	const FT_Bitmap *bitmap = &face->glyph->bitmap;

	if (FT_Select_Size(face, 0) != 0 || FT_Load_Glyph(face, index, FT_LOAD_COLOR) != 0 ||
		bitmap->pixel_mode != FT_PIXEL_MODE_BGRA ||
		!image_size_ok(bitmap->width, bitmap->rows))
		return;
	glyph->zoom = (em_px + PICTURE_MAX_EM - 1) / PICTURE_MAX_EM;

	int to = em_px / glyph->zoom, from = face->size->metrics.y_ppem;
	struct rect ink = { .width = MAX((int)bitmap->width * to / from, 1),
		.height = MAX((int)bitmap->rows * to / from, 1) };
	struct image *alpha = scaled(bitmap, (int[]){ 3, 3, 3 }, ink);

	/* Raised to hang no lower than Unifont does, so that they fit a line together. */
	ink.y = ink.height / 8 - ink.height;
	glyph->ink = ink;
	glyph->advance = ink.width;
	glyph->colors = scaled(bitmap, (int[]){ 2, 1, 0 }, ink);
	glyph->mask = xcalloc(ink.width, ink.height);
	for (int i = 0; i < ink.width * ink.height; i++)
		glyph->mask[i] = alpha->pixels[3 * i];
	image_destroy(alpha);
}

struct glyph *glyph_load(struct face *face, uint32_t index, struct cut cut)
{
	struct glyph *glyph = xcalloc(1, sizeof *glyph);

	glyph->zoom = cut.zoom;
	if (face->kind == FACE_BITMAP)
		load_bitmap(glyph, face->file.pixels, index);
	else if (face->kind == FACE_COLOR)
		load_picture(glyph, face->outlines, index, cut.em_px);
	else
		load_outline(glyph, face, index, cut);

	struct rect ink = glyph->ink;
	int zoom = glyph->zoom;

	glyph->advance *= zoom;
	glyph->ink =
		(struct rect){ ink.x * zoom, ink.y * zoom, ink.width * zoom, ink.height * zoom };
	return glyph;
}

struct glyph *glyph_ref(struct glyph *glyph)
{
	ref_hold(&glyph->ref);
	return glyph;
}

void glyph_unref(struct glyph *glyph)
{
	if (!glyph || !ref_release(&glyph->ref))
		return;
	free(glyph->mask);
	image_destroy(glyph->colors);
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

static void overlay(uint8_t *pixel, const uint8_t *multiplied, unsigned coverage)
{
	for (int i = 0; i < 3; i++)
		pixel[i] = MIN(multiplied[i] + pixel[i] * (255 - coverage) / 255, 255);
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

			if (coverage && brush.colors)
				overlay(pixel,
					image_at(brush.colors, (x - ink.x) / zoom,
						(y - ink.y) / zoom),
					coverage);
			else if (coverage)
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

static void draw(const struct glyph *glyph, struct brush brush)
{
	struct rect ink = glyph->ink;
	struct rect seen = { .x = MAX(ink.x, -brush.x), .y = MAX(ink.y, -brush.y) };

	seen.width = MIN(ink.x + ink.width, brush.canvas->width - brush.x) - seen.x;
	seen.height = MIN(ink.y + ink.height, brush.canvas->height - brush.y) - seen.y;
	if (seen.width <= 0 || seen.height <= 0)
		return;
	if (glyph->mask)
		draw_mask(glyph, brush, seen);
	else
		draw_outline(glyph, brush, seen);
}

void glyph_draw(const struct glyph *glyph, struct image *canvas, int x, int y, struct rgb color)
{
	draw(glyph, (struct brush){ canvas, x, y, color, glyph->colors });
}

void glyph_stamp(const struct glyph *glyph, struct image *canvas, int x, int y, struct rgb color)
{
	draw(glyph, (struct brush){ canvas, x, y, color, NULL });
}
