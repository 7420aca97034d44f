/* Font files: reading BDF, PCF, TTF and OTF, gzipped or not, and writing BDF. */
#pragma once

#include "server/text/bitfont.h"

/* Holds a pixel font's glyphs, or else an outline font's bytes. */
struct fontfile {
	const char *format;
	int glyph_count;
	struct bitfont *pixels;
	uint8_t *data;
	size_t size;
};

/* On success the caller must fontfile_finish() it. */
bool fontfile_read(struct fontfile *file, const char *path, struct error *err);
/* The same for a font that is built in, or in the show and so in `directory`. */
bool fontfile_find(struct fontfile *file, const char *name, const struct show *show,
	const char *directory, struct error *err);
void fontfile_finish(struct fontfile *file);
/* Refuses an outline font. */
bool fontfile_check_pixels(const struct fontfile *file, const char *name, struct error *err);
/* The fields of a font's document that follow from its glyphs. */
json_t *fontfile_describe(const struct fontfile *file);

/* The caller frees the text. */
NEVER_NULL char *fontfile_bdf(const struct bitfont *font, size_t *size);
