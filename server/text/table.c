#include "server/text/table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unicode/uchar.h>
#include <unicode/utf8.h>

#include "proto/base/text.h"
#include "server/text/layout.h"

#define MAX_DOTS (INT64_C(32) << 20)
#define MAX_PICTURES 65536
#define BYTES_PER_LINE 18

static const struct text_style white = { .color.rgb = { 255, 255, 255 }, .align = ALIGN_START };

static struct layout *set(const struct table_order *order, const char *text, int line_px)
{
	struct passage *passage = passage_create(text, white.color.rgb);
	struct text_params params = {
		.repertoire = { order->fonts, order->face, .grid = line_px >= PIXEL_EM },
		.line_px = line_px,
		.one_bit = true,
	};
	struct layout *layout = layout_create(passage, &params);

	passage_destroy(passage);
	return layout;
}

static struct layout *set_code(const struct table_order *order, uint32_t code, int line_px)
{
	uint8_t text[U8_MAX_LENGTH + 1] = { 0 };
	int length = 0;

	/* What cannot be drawn keeps its place in the table, as a blank. */
	if (!text_is_control(code) && !U_IS_SURROGATE(code))
		U8_APPEND_UNSAFE(text, length, code);
	return set(order, (const char *)text, line_px);
}

static int bytes_for(int dots)
{
	return (dots + 7) / 8;
}

/* The bytes start as zeros. */
static void pack(uint8_t *out, const struct image *picture, struct packing packing)
{
	int lines = packing.by_columns ? picture->width : picture->height;
	int dots = packing.by_columns ? picture->height : picture->width, size = bytes_for(dots);

	for (int line = 0; line < lines; line++, out += size) {
		for (int dot = 0; dot < dots; dot++) {
			int at = packing.pad_start ? dot + 8 * size - dots : dot;
			const uint8_t *pixel = packing.by_columns ? image_at(picture, line, dot)
								  : image_at(picture, dot, line);

			if (*pixel)
				out[packing.reversed ? size - 1 - at / 8 : at / 8] |=
					packing.lsb_first ? 1 << at % 8 : 0x80 >> at % 8;
		}
		for (int i = 0; packing.inverted && i < size; i++)
			out[i] = ~out[i];
	}
}

static bool check_size(const struct byte_table *table, struct error *err)
{
	return (table->count <= MAX_PICTURES && image_size_ok(table->width, table->height) &&
		       (int64_t)table->width * table->height * (int64_t)table->count <= MAX_DOTS) ||
		error_set(err, ERROR_TOO_LARGE,
			"The table would hold %zu × %d×%d dots. Ask for fewer characters, or a smaller size.",
			table->count, table->width, table->height);
}

static void make_room(struct byte_table *table, struct packing packing)
{
	table->size = packing.by_columns ? table->width * bytes_for(table->height)
					 : table->height * bytes_for(table->width);
	table->data = xcalloc(table->count, table->size);
}

static void fill(struct byte_table *table, struct layout *const *layouts, struct packing packing)
{
	struct image *picture = image_create(table->width, table->height);

	make_room(table, packing);
	for (size_t i = 0; i < table->count; i++) {
		image_fill(picture, (struct rgb){ 0 });
		layout_draw(layouts[i], picture, 0, 0, &white);
		pack(table->data + i * table->size, picture, packing);
	}
	image_destroy(picture);
}

bool byte_table_make(struct byte_table *table, const struct table_order *order, struct error *err)
{
	const struct bitfont *font = order->face->file.pixels;
	int line_px = order->height ? order->height : font ? font->height : PIXEL_EM;

	*table = (struct byte_table){ .width = line_px, .height = line_px };
	table->count = order->text ? 1 : order->last - order->first + 1;
	/* First with square pictures, so that a hopeless order costs nothing. */
	if (!check_size(table, err))
		return false;
	table->width = 1;

	struct layout **layouts = xcalloc(table->count, sizeof(struct layout *));

	for (size_t i = 0; i < table->count; i++) {
		layouts[i] = order->text ? set(order, order->text, line_px)
					 : set_code(order, order->first + i, line_px);
		table->width = MAX(table->width, layout_extent(layouts[i]).width);
		table->height = MAX(table->height, layout_extent(layouts[i]).height);
	}
	table->width = order->width ? order->width : table->width;

	bool ok = check_size(table, err);

	if (ok)
		fill(table, layouts, order->packing);
	for (size_t i = 0; i < table->count; i++)
		layout_release(layouts[i]);
	free(layouts);
	return ok;
}

void byte_table_of_bitmap(
	struct byte_table *table, const struct bitmap_item *bitmap, struct packing packing)
{
	struct image *picture = image_create(bitmap->width, (int)bitmap->rows.count);

	for (int y = 0; y < picture->height; y++) {
		const char *row = bitmap->rows.at[y];

		for (int x = 0; x < picture->width; x++) {
			const struct swatch *swatch =
				palette_find(&bitmap->palette, text_next(&row));
			struct rgb color = swatch ? swatch->color.rgb : (struct rgb){ 0 };

			*image_at(picture, x, y) = color.r | color.g | color.b;
		}
	}
	*table = (struct byte_table){
		.width = picture->width, .height = picture->height, .count = 1
	};
	make_room(table, packing);
	pack(table->data, picture, packing);
	image_destroy(picture);
}

/* Spells out whatever could end the comment, splice a line, or reorder the source on a screen. */
static void write_in_comment(FILE *out, const char *text)
{
	while (*text) {
		const char *start = text;
		int32_t code = text_next(&text);

		if (text_is_control(code) || u_charType(code) == U_FORMAT_CHAR ||
			strchr("*\\", *start) || (code == '?' && *text == '?'))
			fprintf(out, "<U+%04X>", (unsigned)code);
		else
			fwrite(start, 1, text - start, out);
	}
}

/* The last line of the opening comment. */
static void write_packing(FILE *out, const struct byte_table *table, struct packing packing)
{
	fprintf(out, " * %d x %d dots; by=%s, first_bit=%s, pad=%s, bytes=%s, lit=%d\n */\n",
		table->width, table->height, packing.by_columns ? "columns" : "rows",
		packing.lsb_first ? "lsb" : "msb", packing.pad_start ? "start" : "end",
		packing.reversed ? "reversed" : "forward", !packing.inverted);
}

static void write_bytes(FILE *out, const uint8_t *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		if (i > 0)
			fputs(i % BYTES_PER_LINE ? ", " : ",\n\t", out);
		fprintf(out, "0x%02X", bytes[i]);
	}
}

static FILE *open_source(char **source, size_t *size)
{
	FILE *out = open_memstream(source, size);

	if (!out)
		abort(); /* only when memory is exhausted */
	return out;
}

static void write_head(FILE *out, const struct byte_table *table, const struct table_order *order,
	const char *font)
{
	fputs("/*\n * Font \"", out);
	write_in_comment(out, font);
	if (order->text) {
		fputs("\", text \"", out);
		write_in_comment(out, order->text);
	}
	fputs("\"\n", out);
	write_packing(out, table, order->packing);
	fprintf(out, "const unsigned char %s_", order->text ? "text" : "font");
	for (; *font; font++)
		fputc(*font > 0 && u_isalnum(*font) ? *font : '_', out);
	if (!order->text)
		fprintf(out, "[%zu]", table->count);
	fprintf(out, "[%zu] = {\n", table->size);
}

char *byte_table_source(
	const struct byte_table *table, const struct table_order *order, const char *font)
{
	char *source = NULL;
	size_t size;
	FILE *out = open_source(&source, &size);

	write_head(out, table, order, font);
	for (uint32_t code = order->first; code < order->first + table->count; code++) {
		fputs(order->text ? "\t" : "\t{ ", out);
		write_bytes(out, table->data + (code - order->first) * table->size, table->size);
		if (!order->text)
			fprintf(out, " }, /* U+%04X%s%.*s */", code,
				code > ' ' && code <= '~' ? " " : "", code > ' ' && code <= '~',
				(char[]){ (char)code, 0 });
		fputc('\n', out);
	}
	fputs("};\n", out);
	fclose(out);
	return source;
}

char *byte_table_bitmap_source(const struct byte_table *table, struct packing packing)
{
	char *source = NULL;
	size_t size;
	FILE *out = open_source(&source, &size);

	fputs("/*\n", out);
	write_packing(out, table, packing);
	fprintf(out, "const unsigned char bitmap[%zu] = {\n\t", table->size);
	write_bytes(out, table->data, table->size);
	fputs("\n};\n", out);
	fclose(out);
	return source;
}
