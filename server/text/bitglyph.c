#include "server/text/bitglyph.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unicode/utf.h>

#include "proto/base/text.h"

#define UNSET (-1)

bool bitglyph_need(const struct bitfont *font, uint32_t code, struct error *err)
{
	return bitfont_find(font, code) ||
		error_set(err, ERROR_NOT_FOUND,
			"The font has no glyph for U+%04X. PUT one to add it.", code);
}

json_t *bitglyph_write(const struct bitfont *font, const struct bitglyph *glyph)
{
	json_t *rows = json_array();
	char row[FONT_MAX_SIDE];

	for (int y = 0; y < font->height; y++) {
		for (int x = 0; x < glyph->width; x++)
			row[x] = glyph->dots[y * glyph->width + x] ? '#' : '.';
		json_array_append_new(rows, json_stringn(row, glyph->width));
	}
	return json_pack("{so si si so}", "code", json_sprintf("U+%04X", glyph->code), "advance",
		glyph->advance, "left", glyph->left, "rows", rows);
}

struct drawn {
	json_t *code, *rows;
	int advance, left;
};

static bool borrow(struct reader *reader, const struct field *field, json_t *value, void *member)
{
	*(json_t **)member = value;
	return true;
}

static const struct field_type field_borrowed = { .read = borrow };

static const struct shape drawn_shape = {
	.noun = "a glyph",
	.fields =
		(const struct field[]){
			{ "code", offsetof(struct drawn, code), .type = &field_borrowed },
			{ "rows", offsetof(struct drawn, rows), .type = &field_borrowed,
				.required = true },
			{ FIELD(struct drawn, advance, integer), .max = FONT_MAX_SIDE },
			{ FIELD(struct drawn, left, integer), .min = -FONT_MAX_SIDE,
				.max = FONT_MAX_SIDE },
			{ 0 },
		},
};

static bool check_rows(const json_t *rows, int height, struct error *err)
{
	struct reader reader = { .path = "rows", .err = err };
	size_t width = json_string_length(json_array_get(rows, 0));

	if (json_array_size(rows) != (size_t)height)
		return reader_refuse(&reader, ERROR_WRONG_COUNT, rows,
			       "Give a list of %d rows, the font's height.", height) ||
			error_add_range(err, height, height);
	for (int y = 0; y < height; y++) {
		const json_t *row = json_array_get(rows, y);
		const char *dots = json_string_value(row);

		snprintf(reader.path, sizeof reader.path, "rows[%d]", y);
		if (!dots || dots[strspn(dots, "#.")] || strlen(dots) >= FONT_MAX_SIDE)
			return reader_refuse(&reader, ERROR_BAD_FORMAT, row,
				       "Use text of up to %d dots, with # for lit and . for dark.",
				       FONT_MAX_SIDE - 1) ||
				error_add_text(err, "format", "dots");
		if (strlen(dots) != width)
			return reader_refuse(&reader, ERROR_WRONG_LENGTH, row,
				       "Give it %zu dots, like the first row.", width) ||
				error_add_range(err, (double)width, (double)width);
	}
	return true;
}

/* The "code" that GET gave is ignored, so that one glyph can be copied to another. */
bool bitglyph_read(struct bitfont *font, uint32_t code, json_t *value, struct error *err)
{
	struct drawn drawn = { .advance = UNSET };

	if (!shape_read_plain(&drawn_shape, value, &drawn, err) ||
		!check_rows(drawn.rows, font->height, err))
		return false;

	int width = json_string_length(json_array_get(drawn.rows, 0));
	int advance = drawn.advance == UNSET ? CLAMP(drawn.left + width + 1, 0, FONT_MAX_SIDE)
					     : drawn.advance;
	uint8_t *dot =
		bitfont_put(font, (struct bitglyph){ code, drawn.left, width, .advance = advance });

	for (int y = 0; y < font->height; y++)
		for (const char *row = json_string_value(json_array_get(drawn.rows, y)); *row;
			row++)
			*dot++ = *row == '#' ? 255 : 0;
	return true;
}

static int64_t number_of(const char *text)
{
	int64_t number;

	/* In a query, a + arrives as a space. */
	if (strncasecmp(text, "U+", 2) == 0 || strncasecmp(text, "U ", 2) == 0 ||
		strncasecmp(text, "0x", 2) == 0)
		return !text[2] || text[2 + strspn(text + 2, "0123456789abcdefABCDEF")]
			? -1
			: strtoll(text + 2, NULL, 16);
	if (text_to_int(text, &number))
		return number;
	return text_length(text) == 1 ? text_next(&text) : -1;
}

bool code_point_parse(const char *text, const char *what, uint32_t *code, struct error *err)
{
	int64_t number = number_of(text);

	*code = number;
	return (number >= 0 && number <= 0x10ffff && !U_IS_SURROGATE(number)) ||
		error_set(err, ERROR_BAD_FORMAT,
			"%s is \"%.40s\". Name a character, such as U+0041, 65 or A.", what,
			text) ||
		error_add_text(err, "format", "character");
}

bool code_point_check_drawn(uint32_t code, struct error *err)
{
	return !text_is_control(code) ||
		error_set(err, ERROR_INVALID,
			"U+%04X is a control character. Name one that can be drawn; the digit 5 is U+0035.",
			code);
}
