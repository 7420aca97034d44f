#include "server/text/bitfont.h"

#include <stdlib.h>
#include <string.h>

static const struct drawing *const drawings[BUILTIN_FONT_COUNT] = {
	[BUILTIN_5X7] = &drawing_5x7,
	[BUILTIN_9X16] = &drawing_9x16,
};

struct bitfont *bitfont_create(int height, int ascent)
{
	return xmemdup(
		&(struct bitfont){ .height = height, .ascent = ascent }, sizeof(struct bitfont));
}

static void read_strip(struct bitfont *font, const char *const *rows)
{
	for (int x = 0, end = strlen(rows[0]), width; x < end; x += width + 1) {
		width = strcspn(rows[0] + x, " ");

		uint8_t *dot = bitfont_put(font,
			(struct bitglyph){
				' ' + font->count, .width = width, .advance = width + 1 });

		for (int i = 0; i < width * font->height; i++)
			dot[i] = rows[i / width][x + i % width] == '#' ? 255 : 0;
	}
}

struct bitfont *bitfont_builtin(enum builtin_font which)
{
	const struct drawing *drawing = drawings[which];
	struct bitfont *font = bitfont_create(drawing->height, drawing->ascent);

	for (const char *const *rows = drawing->strips; *rows; rows += font->height)
		read_strip(font, rows);
	return font;
}

void bitfont_destroy(struct bitfont *font)
{
	if (!font)
		return;
	for (size_t i = 0; i < font->count; i++)
		free(font->glyphs[i].dots);
	free(font->glyphs);
	free(font);
}

/* Where the glyph is, or would go. */
static size_t place_of(const struct bitfont *font, uint32_t code)
{
	size_t low = 0, high = font->count;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (font->glyphs[middle].code < code)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

const struct bitglyph *bitfont_find(const struct bitfont *font, uint32_t code)
{
	size_t at = place_of(font, code);

	return at < font->count && font->glyphs[at].code == code ? &font->glyphs[at] : NULL;
}

uint8_t *bitfont_put(struct bitfont *font, struct bitglyph glyph)
{
	size_t at = place_of(font, glyph.code);

	bitfont_remove(font, glyph.code);
	/* The room doubles whenever the count reaches a power of two. */
	if ((font->count & (font->count - 1)) == 0)
		font->glyphs = xrealloc(font->glyphs, 2 * font->count + 1, sizeof glyph);
	memmove(font->glyphs + at + 1, font->glyphs + at, (font->count++ - at) * sizeof glyph);
	glyph.dots = xcalloc((size_t)glyph.width * font->height + 1, 1);
	font->glyphs[at] = glyph;
	return glyph.dots;
}

void bitfont_remove(struct bitfont *font, uint32_t code)
{
	size_t at = place_of(font, code);

	if (!bitfont_find(font, code))
		return;
	free(font->glyphs[at].dots);
	memmove(font->glyphs + at, font->glyphs + at + 1,
		(--font->count - at) * sizeof *font->glyphs);
}

bool bitfont_has_gap(const struct bitfont *font)
{
	for (size_t i = 0; i < font->count; i++) {
		const struct bitglyph *glyph = &font->glyphs[i];

		if (glyph->advance > 0 && glyph->left + glyph->width >= glyph->advance)
			return false;
	}
	return true;
}
