#include "server/render/text/face.h"

#include <stdlib.h>

struct face *face_open(FT_Library library, const char *path, int index, bool pixel)
{
	FT_Face outlines;

	if (FT_New_Face(library, path, index, &outlines) != 0)
		return NULL;

	struct face *face = xcalloc(1, sizeof *face);
	hb_blob_t *file = hb_blob_create_from_file(path);
	hb_face_t *tables = hb_face_create(file, index);

	*face = (struct face){ outlines, hb_font_create(tables), pixel };
	hb_font_set_scale(face->shaper, UNITS_PER_EM, UNITS_PER_EM);
	hb_face_destroy(tables);
	hb_blob_destroy(file);
	return face;
}

void face_close(struct face *face)
{
	if (!face)
		return;
	hb_font_destroy(face->shaper);
	FT_Done_Face(face->outlines);
	free(face);
}

bool face_has(const struct face *face, uint32_t code)
{
	hb_codepoint_t index;

	return hb_font_get_nominal_glyph(face->shaper, code, &index);
}
