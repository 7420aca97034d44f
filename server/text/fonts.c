#include "server/text/fonts.h"

#include <fnmatch.h>
#include <fontconfig/fontconfig.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "server/resource/show.h"

#define CACHE_SLOTS 8192
#define MEMO_SLOTS 4096

/*
 * Best first. Fontconfig only lists the files: its own order follows the machine's settings and
 * locale, and a wall should look the same from every server.
 */
static const struct family {
	const char *glob;
	enum face_kind kind;
} families[] = {
	{ "Noto Sans", FACE_OUTLINE },
	{ "Noto Sans Thai", FACE_OUTLINE },
	{ "Noto Sans Arabic", FACE_OUTLINE },
	{ "Noto Sans Hebrew", FACE_OUTLINE },
	{ "DejaVu Sans", FACE_OUTLINE },
	{ "Noto Sans *", FACE_OUTLINE },
	{ "Noto Color Emoji", FACE_COLOR },
	{ "Unifont", FACE_GRID },
	{ "Unifont Upper", FACE_GRID },
	{ "*", FACE_OUTLINE },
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
	uint64_t face_id;
	uint32_t index;
	struct cut cut;
	struct glyph *glyph;
};

/* A user's font, open for as long as any text is set in it. */
struct held_face {
	struct held_face *next;
	char *digest;
	struct face *face;
	int holders;
};

struct fonts {
	pthread_mutex_t lock;
	FT_Library library;
	struct font_file *files;
	size_t file_count;
	struct face *last_resort;
	struct face *builtin[BUILTIN_FONT_COUNT];
	struct held_face *held;
	struct fonts *drawing[DRAWING_THREADS_MAX];
	int drawing_count;
	int thread; /* whose these are, if they are for drawing */
	struct face_slot faces[PREFERENCE_COUNT][MEMO_SLOTS];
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

	if (variation || FcPatternGetString(font, FC_FILE, 0, &path) != FcResultMatch ||
		FcPatternGetString(font, FC_FAMILY, 0, &name) != FcResultMatch ||
		FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) != FcResultMatch)
		return;
	while (family < &families[ARRAY_LEN(families) - 1] &&
		fnmatch(family->glob, (const char *)name, 0) != 0)
		family++;
	if (family->kind != FACE_COLOR && (!flag_of(font, FC_OUTLINE) || flag_of(font, FC_COLOR)))
		return;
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

static bool suits(enum face_kind kind, enum preference prefer)
{
	if (prefer == PREFER_OUTLINES)
		return kind != FACE_COLOR;
	return kind == (prefer == PREFER_GRID ? FACE_GRID : FACE_COLOR);
}

static struct face *find_face(struct fonts *fonts, uint32_t code, enum preference prefer)
{
	for (size_t i = 0; i < fonts->file_count; i++) {
		struct font_file *file = &fonts->files[i];
		enum face_kind kind = file->family->kind;

		if (file->broken || !suits(kind, prefer) ||
			!FcCharSetHasChar(file->characters, code))
			continue;
		if (!file->face)
			file->face = face_open(fonts->library, file->path, file->index, kind);
		if (file->face)
			return file->face;
		file->broken = true;
	}
	return NULL;
}

static void copy_files(struct fonts *fonts, const struct fonts *original)
{
	fonts->files = xcalloc(original->file_count, sizeof *fonts->files);
	for (; fonts->file_count < original->file_count; fonts->file_count++) {
		struct font_file file = original->files[fonts->file_count];

		file.path = xstrdup(file.path);
		file.characters = FcCharSetCopy(file.characters);
		file.face = NULL;
		fonts->files[fonts->file_count] = file;
	}
}

/* `original` may be NULL. Listing the machine's files takes far longer than copying the list. */
static bool load(struct fonts *fonts, const struct fonts *original, struct error *err)
{
	if (FT_Init_FreeType(&fonts->library) != 0)
		return error_set(err, ERROR_SYSTEM,
			"FreeType did not start. Reinstall the package libfreetype6.");
	if (original)
		copy_files(fonts, original);
	else
		list_files(fonts);
	for (int i = 0; i < BUILTIN_FONT_COUNT; i++)
		fonts->builtin[i] = face_adopt(
			fonts->library, (struct fontfile){ .pixels = bitfont_builtin(i) });
	fonts->last_resort = find_face(fonts, 'a', PREFER_OUTLINES);
	if (!fonts->last_resort)
		return error_set(err, ERROR_NOT_FOUND,
			"This machine has no fonts to draw text with. Install the packages "
			"fonts-unifont, fonts-noto-core and fonts-dejavu-core.");
	return true;
}

static struct fonts *create(const struct fonts *original, struct error *err)
{
	struct fonts *fonts = xcalloc(1, sizeof *fonts);

	pthread_mutex_init(&fonts->lock, NULL);
	if (load(fonts, original, err))
		return fonts;
	fonts_destroy(fonts);
	return NULL;
}

struct fonts *fonts_create(struct error *err)
{
	return create(NULL, err);
}

void fonts_add_drawing(struct fonts *fonts, int threads)
{
	struct error unused;

	for (; fonts->drawing_count < MIN(threads, DRAWING_THREADS_MAX); fonts->drawing_count++) {
		struct fonts *own = create(fonts, &unused);

		if (!own)
			abort(); /* they have been loaded once, so memory is exhausted */
		own->thread = fonts->drawing_count;
		fonts->drawing[own->thread] = own;
	}
}

int fonts_drawing_count(const struct fonts *fonts)
{
	return fonts->drawing_count;
}

struct fonts *fonts_for_drawing(struct fonts *fonts, int thread)
{
	return fonts->drawing[thread];
}

struct face *fonts_twin(const struct fonts *drawing, struct face *held)
{
	return held && held->twins[drawing->thread] ? held->twins[drawing->thread] : held;
}

void fonts_destroy(struct fonts *fonts)
{
	if (!fonts)
		return;
	for (int i = 0; i < fonts->drawing_count; i++)
		fonts_destroy(fonts->drawing[i]);
	for (size_t i = 0; i < CACHE_SLOTS; i++)
		glyph_unref(fonts->glyphs[i].glyph);
	for (size_t i = 0; i < fonts->file_count; i++) {
		face_close(fonts->files[i].face);
		FcCharSetDestroy(fonts->files[i].characters);
		free(fonts->files[i].path);
	}
	for (int i = 0; i < BUILTIN_FONT_COUNT; i++)
		face_close(fonts->builtin[i]);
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

struct face *fonts_builtin(struct fonts *fonts, enum builtin_font which)
{
	return fonts->builtin[which];
}

static struct face *hold_again(struct fonts *fonts, const char *digest)
{
	struct held_face *held;

	fonts_lock(fonts);
	for (held = fonts->held; held && strcmp(held->digest, digest) != 0;)
		held = held->next;
	if (held)
		held->holders++;
	fonts_unlock(fonts);
	return held ? held->face : NULL;
}

struct face *fonts_hold(struct fonts *fonts, const char *name, const struct show *show,
	const char *directory, struct error *err)
{
	enum builtin_font which;
	struct fontfile file;

	if (font_is_builtin(name, &which))
		return fonts->builtin[which];

	const struct font *font = show_need_font(show, name, err);
	struct face *face = font ? hold_again(fonts, font->sha256) : NULL;

	if (!font || face || !fontfile_find(&file, name, show, directory, err))
		return face;
	fonts_lock(fonts);
	face = face_adopt(fonts->library, file);
	face_add_twins(face, fonts->library, fonts->drawing_count);
	fonts->held = xmemdup(&(struct held_face){ fonts->held, xstrdup(font->sha256), face, 1 },
		sizeof *fonts->held);
	fonts_unlock(fonts);
	return face;
}

static void close_held(struct held_face **link)
{
	struct held_face *held = *link;

	*link = held->next;
	face_close(held->face);
	free(held->digest);
	free(held);
}

void fonts_release(struct fonts *fonts, struct face *face)
{
	struct held_face **link = &fonts->held;

	fonts_lock(fonts);
	while (*link && (*link)->face != face)
		link = &(*link)->next;
	if (*link && --(*link)->holders == 0)
		close_held(link);
	fonts_unlock(fonts);
}

struct face *fonts_face_for(struct fonts *fonts, enum preference prefer, uint32_t code)
{
	struct face_slot *slot = &fonts->faces[prefer][code % MEMO_SLOTS];

	if (slot->face && slot->code == code)
		return slot->face;

	struct face *face = find_face(fonts, code, prefer);

	if (!face)
		face = find_face(fonts, code, PREFER_OUTLINES);
	*slot = (struct face_slot){ code, face ? face : fonts->last_resort };
	return slot->face;
}

struct glyph *fonts_glyph(struct fonts *fonts, struct face *face, uint32_t index, struct cut cut)
{
	/* A face's glyphs at one size take slots in a row, so they seldom evict each other. */
	size_t first = face->id * 1031 + (size_t)cut.em_px * cut.zoom * 2741;
	struct glyph_slot *slot = &fonts->glyphs[(first + index) % CACHE_SLOTS];

	if (slot->face_id != face->id || slot->index != index || slot->cut.em_px != cut.em_px ||
		slot->cut.zoom != cut.zoom || slot->cut.one_bit != cut.one_bit) {
		glyph_unref(slot->glyph);
		*slot = (struct glyph_slot){ face->id, index, cut, glyph_load(face, index, cut) };
	}
	return glyph_ref(slot->glyph);
}
