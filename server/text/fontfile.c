#include "server/text/fontfile.h"

#include <ft2build.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <zlib.h>
#include FT_FREETYPE_H
#include FT_BDF_H
#include FT_FONT_FORMATS_H

#include "proto/base/text.h"
#include "proto/os/file.h"
#include "server/resource/show.h"

#define MAX_MIB 64
#define MAX_BYTES ((size_t)MAX_MIB << 20)
#define CHUNK 65536
#define LAST_CODE 0x10ffff
/* A TTF or OTF file starts with a head, then an entry with each table's offset and length. */
#define SFNT_HEAD_BYTES 12
#define SFNT_ENTRY_BYTES 16

static bool refuse_damaged(struct error *err)
{
	return error_set(err, ERROR_UNSUPPORTED,
		"It is damaged, or is not a font. Send the bytes of a BDF, PCF, TTF or OTF file.");
}

/* zlib passes a file that is not gzipped through as it is. */
static bool read_bytes(struct fontfile *file, const char *path, struct error *err)
{
	gzFile stream = gzopen(path, "rbe");
	int got;

	if (!stream)
		return file_error(err, "read", path);
	do {
		file->data = xrealloc(file->data, file->size + CHUNK, 1);
		got = gzread(stream, file->data + file->size, CHUNK);
		file->size += MAX(got, 0);
	} while (got > 0 && file->size <= MAX_BYTES);
	if (gzclose(stream) != Z_OK || got < 0)
		return refuse_damaged(err);
	return file->size <= MAX_BYTES ||
		error_set(err, ERROR_TOO_LARGE, "It is over %d MiB. Send a subset of it.", MAX_MIB);
}

/* Editors leave a byte order mark on a BDF file, or take its last line ending away. */
static void mend_bdf(struct fontfile *file)
{
	if (file->size > 3 && memcmp(file->data, "\xef\xbb\xbf", 3) == 0) {
		file->size -= 3;
		memmove(file->data, file->data + 3, file->size);
	}
	if (file->size > 9 && memcmp(file->data, "STARTFONT", 9) == 0 &&
		file->data[file->size - 1] != '\n')
		file->data[file->size++] = '\n'; /* the last read left room */
}

/* Old pixel fonts number their glyphs in a charset such as TIS-620. NULL: read them as Unicode. */
static iconv_t open_charset(FT_Face face)
{
	const char *encoding = NULL, *registry = NULL;
	char name[64];

	if (FT_Select_Charmap(face, FT_ENCODING_UNICODE) == 0 || face->num_charmaps == 0)
		return NULL;
	FT_Set_Charmap(face, face->charmaps[0]);
	if (FT_Get_BDF_Charset_ID(face, &encoding, &registry) != 0 || !encoding || !registry)
		return NULL;
	if (strncasecmp(registry, "TIS620", 6) == 0)
		snprintf(name, sizeof name, "TIS-620");
	else if (strcasecmp(registry, "microsoft") == 0)
		snprintf(name, sizeof name, "%s", encoding);
	else
		snprintf(name, sizeof name, "%s-%s", registry, encoding);

	iconv_t charset = iconv_open("WCHAR_T", name);

	return (intptr_t)charset == -1 ? NULL : charset;
}

/* 0 if it stands for nothing. */
static uint32_t to_unicode(iconv_t charset, FT_ULong number)
{
	char byte = (char)number, *in = &byte;
	wchar_t code = 0;
	char *out = (char *)&code;
	size_t in_size = 1, out_size = sizeof code;

	if (!charset)
		return number <= LAST_CODE ? number : 0;
	if (number <= UINT8_MAX) {
		iconv(charset, &in, &in_size, &out, &out_size);
		iconv(charset, NULL, NULL, &out, &out_size);
	}
	return code;
}

/* The rows that hold every glyph, which may be more than the font declares. */
static struct bitfont *measure(FT_Face face, struct error *err)
{
	int64_t ascent = MAX(face->size->metrics.ascender / 64, 1);
	int64_t descent = MAX(-face->size->metrics.descender / 64, 0);
	int64_t width = 0, columns = 0;
	FT_GlyphSlot slot = face->glyph;
	FT_UInt index;

	for (FT_ULong code = FT_Get_First_Char(face, &index); index;
		code = FT_Get_Next_Char(face, code, &index)) {
		if (FT_Load_Glyph(face, index, FT_LOAD_DEFAULT) != 0 ||
			slot->bitmap.pixel_mode != FT_PIXEL_MODE_MONO) {
			refuse_damaged(err);
			return NULL;
		}
		ascent = MAX(ascent, slot->bitmap_top);
		descent = MAX(descent, (int64_t)slot->bitmap.rows - slot->bitmap_top);
		width = MAX(MAX(width, slot->bitmap.width),
			MAX(labs(slot->advance.x / 64), abs(slot->bitmap_left)));
		columns += slot->bitmap.width;
	}
	if (MAX(ascent + descent, width) <= FONT_MAX_SIDE &&
		(size_t)(columns * (ascent + descent)) <= MAX_BYTES)
		return bitfont_create(ascent + descent, ascent);
	error_format(err, ERROR_TOO_LARGE,
		"Its glyphs take up to %d×%d dots. Use a font of up to %d×%d, and %d million in all.",
		(int)width, (int)(ascent + descent), FONT_MAX_SIDE, FONT_MAX_SIDE, MAX_MIB);
	return NULL;
}

static void copy_glyph(struct bitfont *font, uint32_t code, const FT_GlyphSlotRec *slot)
{
	const FT_Bitmap *bitmap = &slot->bitmap;
	uint8_t *dot = bitfont_put(font,
		(struct bitglyph){ code, slot->bitmap_left, bitmap->width,
			.advance = MAX(slot->advance.x / 64, 0) });

	dot += (font->ascent - slot->bitmap_top) * bitmap->width;
	for (unsigned y = 0; bitmap->buffer && y < bitmap->rows; y++)
		for (unsigned x = 0; x < bitmap->width; x++)
			*dot++ =
				bitmap->buffer[y * bitmap->pitch + x / 8] & 0x80 >> x % 8 ? 255 : 0;
}

static bool read_pixels(struct fontfile *file, FT_Face face, struct error *err)
{
	iconv_t charset = open_charset(face);
	FT_UInt index;

	FT_Select_Size(face, 0);
	file->pixels = measure(face, err);
	for (FT_ULong number = FT_Get_First_Char(face, &index); file->pixels && index;
		number = FT_Get_Next_Char(face, number, &index)) {
		uint32_t code = to_unicode(charset, number);

		if (!text_is_control(code) && FT_Load_Glyph(face, index, FT_LOAD_DEFAULT) == 0)
			copy_glyph(file->pixels, code, face->glyph);
	}
	if (charset)
		iconv_close(charset);
	return file->pixels != NULL;
}

static uint64_t big_endian(const uint8_t *at, int size)
{
	uint64_t number = 0;

	while (size-- > 0)
		number = number << 8 | *at++;
	return number;
}

/* FreeType passes over a table that is cut short, and the last ones often hold the shaping rules.
 */
static bool has_whole_tables(const struct fontfile *file)
{
	size_t head = memcmp(file->data, "ttcf", 4) == 0 ? big_endian(file->data + 12, 4) : 0;

	if (head + SFNT_HEAD_BYTES > file->size)
		return false;

	size_t first = head + SFNT_HEAD_BYTES;
	size_t end = first + big_endian(file->data + head + 4, 2) * SFNT_ENTRY_BYTES;

	for (size_t at = first; at < end; at += SFNT_ENTRY_BYTES)
		if (end > file->size ||
			big_endian(file->data + at + 8, 4) + big_endian(file->data + at + 12, 4) >
				file->size)
			return false;
	return true;
}

static bool read_face(struct fontfile *file, FT_Face face, struct error *err)
{
	const char *format = FT_Get_Font_Format(face);
	bool bdf = strcmp(format, "BDF") == 0;

	if (bdf || strcmp(format, "PCF") == 0) {
		file->format = bdf ? "bdf" : "pcf";
		return read_pixels(file, face, err);
	}
	/* FreeType unpacks web fonts, but HarfBuzz would get them packed. */
	if (!FT_IS_SFNT(face) || !FT_IS_SCALABLE(face) || memcmp(file->data, "wOF", 3) == 0)
		return error_set(err, ERROR_UNSUPPORTED,
			"It is another kind of font. Convert it to BDF, PCF, or TTF or OTF outlines.");
	if (!has_whole_tables(file))
		return error_set(err, ERROR_UNSUPPORTED, "It is cut short. Send the whole file.");
	file->format = strcmp(format, "CFF") == 0 ? "otf" : "ttf";
	file->glyph_count = face->num_glyphs;
	return true;
}

/* With a FreeType of its own, so that no wall waits for a large font to be read. */
static bool parse(struct fontfile *file, struct error *err)
{
	FT_Library library;
	FT_Face face;

	if (FT_Init_FreeType(&library) != 0)
		abort(); /* only when memory is exhausted */
	mend_bdf(file);

	bool ok = FT_New_Memory_Face(library, file->data, file->size, 0, &face) == 0
		? read_face(file, face, err)
		: refuse_damaged(err);

	FT_Done_FreeType(library);
	return ok;
}

bool fontfile_read(struct fontfile *file, const char *path, struct error *err)
{
	*file = (struct fontfile){ 0 };
	if (read_bytes(file, path, err) && parse(file, err))
		return true;
	fontfile_finish(file);
	return false;
}

bool fontfile_find(struct fontfile *file, const char *name, const struct show *show,
	const char *directory, struct error *err)
{
	enum builtin_font which;

	if (font_is_builtin(name, &which)) {
		*file = (struct fontfile){ "bdf", .pixels = bitfont_builtin(which) };
		return true;
	}

	const struct font *font = show_need_font(show, name, err);

	if (!font)
		return false;

	char *path = xasprintf("%s/%s", directory, font->sha256);
	bool ok = fontfile_read(file, path, err);

	free(path);
	return ok;
}

void fontfile_finish(struct fontfile *file)
{
	bitfont_destroy(file->pixels);
	free(file->data);
	*file = (struct fontfile){ 0 };
}

bool fontfile_check_pixels(const struct fontfile *file, const char *name, struct error *err)
{
	return file->pixels ||
		error_set(err, ERROR_INVALID,
			"The font \"%s\" is made of outlines, not pixels. Use a BDF or PCF font, or a copy of a built-in one.",
			name);
}

json_t *fontfile_describe(const struct fontfile *file)
{
	const struct bitfont *font = file->pixels;

	if (!font)
		return json_pack("{ss ss si}", "type", "outline", "format", file->format, "glyphs",
			file->glyph_count);
	return json_pack("{ss ss si si si}", "type", "pixel", "format", file->format, "height",
		font->height, "ascent", font->ascent, "glyphs", (int)font->count);
}

static void write_glyph(FILE *out, const struct bitfont *font, const struct bitglyph *glyph)
{
	int rows = glyph->width ? font->height : 0;

	fprintf(out,
		"STARTCHAR uni%04X\nENCODING %u\nSWIDTH %d 0\nDWIDTH %d 0\nBBX %d %d %d %d\nBITMAP\n",
		glyph->code, glyph->code, glyph->advance * 1000 / font->height, glyph->advance,
		glyph->width, rows, glyph->left, font->ascent - font->height);
	for (int y = 0; y < rows; y++) {
		for (int x = 0; x < glyph->width; x += 8) {
			unsigned byte = 0;

			for (int bit = 0; bit < MIN(8, glyph->width - x); bit++)
				byte |= glyph->dots[y * glyph->width + x + bit] & 0x80 >> bit;
			fprintf(out, "%02X", byte);
		}
		fputc('\n', out);
	}
	fputs("ENDCHAR\n", out);
}

char *fontfile_bdf(const struct bitfont *font, size_t *size)
{
	char *text = NULL;
	FILE *out = open_memstream(&text, size);
	int descent = font->height - font->ascent, left = 0, right = 1;

	if (!out)
		abort(); /* only when memory is exhausted */
	for (size_t i = 0; i < font->count; i++) {
		left = MIN(left, font->glyphs[i].left);
		right = MAX(right, font->glyphs[i].left + font->glyphs[i].width);
	}
	fprintf(out,
		"STARTFONT 2.1\nFONT lampwall\nSIZE %d 72 72\nFONTBOUNDINGBOX %d %d %d %d\n"
		"STARTPROPERTIES 5\nPIXEL_SIZE %d\nFONT_ASCENT %d\nFONT_DESCENT %d\n"
		"CHARSET_REGISTRY \"ISO10646\"\nCHARSET_ENCODING \"1\"\nENDPROPERTIES\nCHARS %zu\n",
		font->height, right - left, font->height, left, -descent, font->height,
		font->ascent, descent, font->count);
	for (size_t i = 0; i < font->count; i++)
		write_glyph(out, font, &font->glyphs[i]);
	fputs("ENDFONT\n", out);
	fclose(out);
	return text;
}
