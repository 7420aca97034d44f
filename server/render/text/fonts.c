#include "server/render/text/fonts.h"

#include <fnmatch.h>
#include <fontconfig/fontconfig.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "server/render/text/face.h"
#include "server/render/text/glyph.h"

#define CACHE_SLOTS 8192
#define MEMO_SLOTS 4096

/*
 * Best first. Fontconfig only lists the files: its own order follows the machine's settings and
 * locale, and a wall should look the same from every server.
 */
static const struct family {
	const char *glob;
	bool pixel;
} families[] = {
	{ "Noto Sans", false },
	{ "Noto Sans Thai", false },
	{ "Noto Sans Arabic", false },
	{ "Noto Sans Hebrew", false },
	{ "DejaVu Sans", false },
	{ "Noto Sans *", false },
	{ "Unifont", true },
	{ "Unifont Upper", true },
	{ "*", false },
};

struct font_file {
	char *path;
	int index;
	const struct family *family;
	int oddness; /* how far from upright and regular */
	FcCharSet *characters;
	struct face *face; /* opened on first use */
	bool broken;
};

/* In both caches a newcomer takes its slot from whatever was there, which bounds them. */
struct face_slot {
	uint32_t code;
	struct face *face;
};

struct glyph_slot {
	const struct face *face;
	uint32_t index;
	enum font_kind kind;
	int em_px;
	struct glyph *glyph;
};

struct fonts {
	pthread_mutex_t lock;
	FT_Library library;
	struct font_file *files;
	size_t file_count;
	struct face *last_resort;
	struct face_slot faces[FONT_KIND_COUNT][MEMO_SLOTS];
	struct glyph_slot glyphs[CACHE_SLOTS];
};

static int integer_of(const FcPattern *font, const char *property, int otherwise)
{
	int value;

	return FcPatternGetInteger(font, property, 0, &value) == FcResultMatch ? value : otherwise;
}

static bool flag_of(const FcPattern *font, const char *property)
{
	FcBool value;

	return FcPatternGetBool(font, property, 0, &value) == FcResultMatch && value;
}

static void add_file(struct fonts *fonts, const FcPattern *font)
{
	const struct family *family = families;
	int index = integer_of(font, FC_INDEX, 0);
	bool variation = index > 0xffff;
	FcChar8 *path, *name;
	FcCharSet *characters;

	if (variation || !flag_of(font, FC_OUTLINE) || flag_of(font, FC_COLOR) ||
		FcPatternGetString(font, FC_FILE, 0, &path) != FcResultMatch ||
		FcPatternGetString(font, FC_FAMILY, 0, &name) != FcResultMatch ||
		FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) != FcResultMatch)
		return;
	while (family < &families[ARRAY_LEN(families) - 1] &&
		fnmatch(family->glob, (const char *)name, 0) != 0)
		family++;
	fonts->files[fonts->file_count++] = (struct font_file){
		.path = xstrdup((const char *)path),
		.index = index,
		.family = family,
		.oddness = integer_of(font, FC_SLANT, FC_SLANT_ROMAN) +
			abs(integer_of(font, FC_WEIGHT, FC_WEIGHT_REGULAR) - FC_WEIGHT_REGULAR) +
			abs(integer_of(font, FC_WIDTH, FC_WIDTH_NORMAL) - FC_WIDTH_NORMAL),
		.characters = FcCharSetCopy(characters),
	};
}

static int compare_files(const void *left, const void *right)
{
	const struct font_file *a = left, *b = right;
	int by_path = strcmp(a->path, b->path);

	if (a->family != b->family)
		return a->family < b->family ? -1 : 1;
	if (a->oddness != b->oddness)
		return a->oddness - b->oddness;
	return by_path ? by_path : a->index - b->index;
}

static void list_files(struct fonts *fonts)
{
	FcConfig *config = FcInitLoadConfigAndFonts();

	if (!config)
		return;

	const FcFontSet *set = FcConfigGetFonts(config, FcSetSystem);

	if (set && set->nfont > 0) {
		fonts->files = xcalloc(set->nfont, sizeof *fonts->files);
		for (int i = 0; i < set->nfont; i++)
			add_file(fonts, set->fonts[i]);
		qsort(fonts->files, fonts->file_count, sizeof *fonts->files, compare_files);
	}
	FcConfigDestroy(config);
}

static struct face *find_face(struct fonts *fonts, uint32_t code, bool only_pixel)
{
	for (size_t i = 0; i < fonts->file_count; i++) {
		struct font_file *file = &fonts->files[i];
		bool pixel = file->family->pixel;

		if (file->broken || (only_pixel && !pixel) ||
			!FcCharSetHasChar(file->characters, code))
			continue;
		if (!file->face)
			file->face = face_open(fonts->library, file->path, file->index, pixel);
		if (file->face)
			return file->face;
		file->broken = true;
	}
	return NULL;
}

static bool load(struct fonts *fonts, struct error *err)
{
	if (FT_Init_FreeType(&fonts->library) != 0)
		return error_set(err, ERROR_SYSTEM,
			"FreeType did not start. Reinstall the package libfreetype6.");
	list_files(fonts);
	fonts->last_resort = find_face(fonts, 'a', false);
	if (!fonts->last_resort)
		return error_set(err, ERROR_NOT_FOUND,
			"This machine has no fonts to draw text with. Install the packages "
			"fonts-unifont, fonts-noto-core and fonts-dejavu-core.");
	return true;
}

struct fonts *fonts_create(struct error *err)
{
	struct fonts *fonts = xcalloc(1, sizeof *fonts);

	pthread_mutex_init(&fonts->lock, NULL);
	if (load(fonts, err))
		return fonts;
	fonts_destroy(fonts);
	return NULL;
}

void fonts_destroy(struct fonts *fonts)
{
	if (!fonts)
		return;
	for (size_t i = 0; i < CACHE_SLOTS; i++)
		glyph_unref(fonts->glyphs[i].glyph);
	for (size_t i = 0; i < fonts->file_count; i++) {
		face_close(fonts->files[i].face);
		FcCharSetDestroy(fonts->files[i].characters);
		free(fonts->files[i].path);
	}
	free(fonts->files);
	FT_Done_FreeType(fonts->library);
	pthread_mutex_destroy(&fonts->lock);
	free(fonts);
}

void fonts_lock(struct fonts *fonts)
{
	pthread_mutex_lock(&fonts->lock);
}

void fonts_unlock(struct fonts *fonts)
{
	pthread_mutex_unlock(&fonts->lock);
}

struct face *fonts_face_for(struct fonts *fonts, enum font_kind kind, uint32_t code)
{
	struct face_slot *slot = &fonts->faces[kind][code % MEMO_SLOTS];

	if (slot->face && slot->code == code)
		return slot->face;

	struct face *face = kind == FONT_PIXEL ? find_face(fonts, code, true) : NULL;

	if (!face)
		face = find_face(fonts, code, false);
	*slot = (struct face_slot){ code, face ? face : fonts->last_resort };
	return slot->face;
}

struct glyph *fonts_glyph(
	struct fonts *fonts, struct face *face, uint32_t index, enum font_kind kind, int em_px)
{
	/* A face's glyphs at one size take slots in a row, so they seldom evict each other. */
	size_t first = (size_t)face->outlines->num_glyphs * 131 + (size_t)em_px * 2741;
	struct glyph_slot *slot = &fonts->glyphs[(first + index) % CACHE_SLOTS];

	if (slot->face != face || slot->index != index || slot->kind != kind ||
		slot->em_px != em_px) {
		glyph_unref(slot->glyph);
		*slot = (struct glyph_slot){ face, index, kind, em_px,
			glyph_load(face, index, kind, em_px) };
	}
	return glyph_ref(slot->glyph);
}
