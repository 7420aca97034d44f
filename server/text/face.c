#include "server/text/face.h"

#include <stdatomic.h>
#include <stdlib.h>

#define SAMPLE_GLYPHS 200
#define MAX_DOTS_PER_EM 64
#define INITIAL_BEH 0xfe91

/* Takes over the blob. */
static hb_font_t *shaper_for(hb_blob_t *blob, int index)
{
	hb_face_t *tables = hb_face_create(blob, index);
	hb_font_t *shaper = hb_font_create(tables);

	hb_font_set_scale(shaper, UNITS_PER_EM, UNITS_PER_EM);
	hb_face_destroy(tables);
	hb_blob_destroy(blob);
	return shaper;
}

static struct face *face_from(struct face face)
{
	static _Atomic uint64_t last_id;

	face.id = ++last_id;
	return xmemdup(&face, sizeof face);
}

struct face *face_open(FT_Library library, const char *path, int index, enum face_kind kind)
{
	struct face face = { .kind = kind };

	if (FT_New_Face(library, path, index, &face.outlines) != 0)
		return NULL;
	face.shaper = shaper_for(hb_blob_create_from_file(path), index);
	return face_from(face);
}

static long common_divisor(long a, long b)
{
	while (b != 0) {
		long rest = a % b;

		a = b;
		b = rest;
	}
	return labs(a);
}

/* Many pixel fonts come as TTF or OTF: no curves, and every corner on one coarse grid. */
static int dots_per_em(FT_Face face)
{
	const FT_Outline *outline = &face->glyph->outline;
	long dot = 0;

	for (long index = 1; index < face->num_glyphs;
		index += 1 + face->num_glyphs / SAMPLE_GLYPHS) {
		if (FT_Load_Glyph(face, index, FT_LOAD_NO_SCALE) != 0)
			continue;
		for (int i = 0; i < outline->n_points; i++) {
			if (FT_CURVE_TAG(outline->tags[i]) != FT_CURVE_TAG_ON)
				return 0;
			dot = common_divisor(
				common_divisor(dot, outline->points[i].x), outline->points[i].y);
		}
	}
	if (dot == 0 || face->units_per_EM % dot != 0 || face->units_per_EM / dot > MAX_DOTS_PER_EM)
		return 0;
	return face->units_per_EM / dot;
}

static void open_outlines(struct face *face, FT_Library library, const struct fontfile *file)
{
	if (FT_New_Memory_Face(library, file->data, file->size, 0, &face->outlines) != 0)
		abort(); /* it has been read once, so memory is exhausted */
	face->shaper = shaper_for(
		hb_blob_create((char *)file->data, file->size, HB_MEMORY_MODE_READONLY, NULL, NULL),
		0);
}

struct face *face_adopt(FT_Library library, struct fontfile file)
{
	struct face face = { .kind = file.pixels ? FACE_BITMAP : FACE_OUTLINE, .file = file };

	if (file.pixels) {
		face.has_gap = bitfont_has_gap(file.pixels);
		return face_from(face);
	}
	open_outlines(&face, library, &file);
	face.dots_per_em = dots_per_em(face.outlines);
	if (face.dots_per_em && face_has(&face, INITIAL_BEH))
		face.kind = FACE_GRID;
	return face_from(face);
}

/* FreeType lets threads use one library's faces at once, if only one opens or closes at a time. */
void face_add_twins(struct face *face, FT_Library library, int count)
{
	for (int i = 0; face->outlines && i < count; i++) {
		struct face twin = { .kind = face->kind, .dots_per_em = face->dots_per_em };

		open_outlines(&twin, library, &face->file);
		face->twins[i] = face_from(twin);
	}
}

void face_close(struct face *face)
{
	if (!face)
		return;
	for (int i = 0; i < DRAWING_THREADS_MAX; i++)
		face_close(face->twins[i]);
	hb_font_destroy(face->shaper);
	FT_Done_Face(face->outlines);
	fontfile_finish(&face->file);
	free(face);
}

bool face_has(const struct face *face, uint32_t code)
{
	hb_codepoint_t index;

	if (face->kind == FACE_BITMAP)
		return bitfont_find(face->file.pixels, code) != NULL;
	return hb_font_get_nominal_glyph(face->shaper, code, &index);
}
