#include "server/control/font_edits.h"

#include <stdlib.h>

#include "proto/base/text.h"
#include "server/text/bitglyph.h"
#include "server/text/fontfile.h"

bool font_check_editable(const char *name, struct error *err)
{
	return !font_is_builtin(name, NULL) ||
		error_set(err, ERROR_CONFLICT,
			"The font \"%s\" is built in, and cannot change. PUT {\"copy\": \"%s\"} under "
			"another name, and edit that.",
			name, name);
}

static const char *directory_of(const struct edit *edit)
{
	return edit->base->render->files_directory;
}

/* The file is kept within the edit, or another edit could prune it. */
static const struct resource *keep(
	const char *name, const struct fontfile *file, struct upload *upload, struct error *err)
{
	json_t *document = fontfile_describe(file);

	json_object_set_new(document, "bytes", json_integer(upload_size(upload)));
	json_object_set_new(document, "sha256", json_string(upload_digest(upload)));

	const struct resource *font = resource_create(KIND_FONT, name, document, err);

	json_decref(document);
	if (!font || upload_keep(upload, err))
		return font;
	resource_release(font);
	return NULL;
}

/* What is written is read back, so that nothing is stored that could not be drawn. */
static const struct resource *keep_pixels(
	const struct edit *edit, const char *name, const struct bitfont *pixels, struct error *err)
{
	size_t size;
	char *bdf = fontfile_bdf(pixels, &size);
	struct upload *upload = upload_create(directory_of(edit), err);
	const struct resource *font = NULL;
	struct fontfile file;

	if (upload && upload_write(upload, (struct bytes){ (uint8_t *)bdf, size }, err) &&
		upload_finish(upload, err) && fontfile_read(&file, upload_path(upload), err)) {
		font = keep(name, &file, upload, err);
		fontfile_finish(&file);
	}
	upload_destroy(upload);
	free(bdf);
	return font;
}

bool font_edit_upload(struct control *control, const char *name, struct upload *upload,
	struct outcome *outcome, struct error *err)
{
	struct fontfile file;

	if (!name_check(name, err) || !font_check_editable(name, err))
		return false;
	if (!fontfile_read(&file, upload_path(upload), err))
		return error_prefix(err, "The font \"%s\" cannot be used. ", name);

	struct edit edit = edit_begin(control);
	const struct resource *font = keep(name, &file, upload, err);

	fontfile_finish(&file);
	return edit_end_with(&edit, font, outcome, err);
}

struct blank {
	int height, ascent;
};

static const struct shape blank_shape = {
	.noun = "an empty font (a copy has only \"copy\")",
	.fields =
		(const struct field[]){
			{ FIELD(struct blank, height, integer), .min = 1, .max = FONT_MAX_SIDE,
				.required = true },
			{ FIELD(struct blank, ascent, integer), .min = 1, .max = FONT_MAX_SIDE },
			{ 0 },
		},
};

/* It starts with a space, since a font file needs a glyph. */
static bool read_blank(struct fontfile *file, json_t *request, struct error *err)
{
	struct blank blank = { 0 };

	if (!shape_read_plain(&blank_shape, request, &blank, err))
		return false;
	if (blank.ascent > blank.height)
		return error_set_at(err, ERROR_OUT_OF_RANGE, "/ascent",
			       "ascent is %d. Use at most the height, %d.", blank.ascent,
			       blank.height) ||
			error_add_range(err, 1, blank.height);

	int space = (blank.height + 2) / 3;

	file->pixels = bitfont_create(blank.height, blank.ascent ? blank.ascent : blank.height);
	bitfont_put(file->pixels, (struct bitglyph){ ' ', .width = space, .advance = space + 1 });
	return true;
}

static bool read_pixels(
	struct fontfile *file, const char *name, const struct edit *edit, struct error *err)
{
	return fontfile_find(file, name, edit->draft, directory_of(edit), err) &&
		fontfile_check_pixels(file, name, err);
}

bool font_edit_create(struct control *control, const char *name, json_t *request,
	struct outcome *outcome, struct error *err)
{
	const char *original = json_string_value(json_object_get(request, "copy"));
	struct edit edit = edit_begin(control);
	struct fontfile file = { 0 };
	bool ok = font_check_editable(name, err) &&
		(original && json_object_size(request) == 1
				? read_pixels(&file, original, &edit, err) ||
					error_point(err, "/copy")
				: read_blank(&file, request, err));
	const struct resource *font = ok ? keep_pixels(&edit, name, file.pixels, err) : NULL;

	fontfile_finish(&file);
	return edit_end_with(&edit, font, outcome, err);
}

static bool remove_glyph(struct bitfont *pixels, uint32_t code, struct error *err)
{
	if (!bitglyph_need(pixels, code, err))
		return false;
	bitfont_remove(pixels, code);
	return pixels->count > 0 ||
		error_set(err, ERROR_CONFLICT,
			"U+%04X is the font's last glyph. Delete the font instead.", code);
}

bool font_edit_glyph(struct control *control, const char *name, uint32_t code, json_t *glyph,
	json_t **saved, bool *created, struct error *err)
{
	struct edit edit = edit_begin(control);
	struct fontfile file = { 0 };
	bool ok = font_check_editable(name, err) && read_pixels(&file, name, &edit, err);

	*created = ok && !bitfont_find(file.pixels, code);
	ok = ok &&
		(glyph ? bitglyph_read(file.pixels, code, glyph, err)
		       : remove_glyph(file.pixels, code, err)) &&
		show_put(edit.draft, keep_pixels(&edit, name, file.pixels, err));
	ok = edit_end(&edit, ok, err);
	if (ok && glyph)
		*saved = bitglyph_write(file.pixels, bitfont_find(file.pixels, code));
	fontfile_finish(&file);
	return ok;
}
