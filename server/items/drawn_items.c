#include "server/items/drawn_items.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "proto/base/text.h"
#include "server/items/item.h"
#include "server/resource/resource.h"

#define BITMAP_MAX_SIDE 1024

static int compare_swatches(const void *a, const void *b)
{
	return ((const struct swatch *)a)->symbol - ((const struct swatch *)b)->symbol;
}

const struct swatch *palette_find(const struct palette *palette, int32_t symbol)
{
	return bsearch(&(struct swatch){ .symbol = symbol }, palette->at, palette->count,
		sizeof *palette->at, compare_swatches);
}

static bool read_swatch(
	struct reader *reader, const char *key, json_t *value, struct swatch *swatch)
{
	struct reader inner = *reader;
	size_t used = strlen(inner.path);

	if (text_length(key) != 1)
		return reader_fail(reader, ERROR_WRONG_LENGTH, "",
			       "%s has the key \"%s\". Use one character for each colour.",
			       reader->path, key) ||
			error_point_into(reader->err, key) || error_add_range(reader->err, 1, 1);
	snprintf(inner.path + used, sizeof inner.path - used, "[\"%s\"]", key);
	swatch->key = resource_strdup(reader->resource, key);
	swatch->symbol = text_next(&key);
	return field_color.read(&inner, NULL, value, &swatch->color) ||
		error_point_path(reader->err, reader->path, "") ||
		error_point_into(reader->err, swatch->key);
}

static bool read_palette(
	struct reader *reader, const struct field *field, json_t *value, void *member)
{
	struct palette *palette = member;
	const char *key;
	json_t *color;

	if (!json_is_object(value))
		return reader_refuse_type(reader, value, "object",
			"Give each character its colour, as in {\"r\": \"red\"}.");
	palette->at =
		resource_alloc(reader->resource, json_object_size(value), sizeof *palette->at);
	json_object_foreach(value, key, color)
		if (!read_swatch(reader, key, color, &palette->at[palette->count++]))
			return false;
	qsort(palette->at, palette->count, sizeof *palette->at, compare_swatches);
	return true;
}

static json_t *write_palette(const struct field *field, const void *member)
{
	const struct palette *palette = member;
	json_t *document = json_object();

	for (size_t i = 0; i < palette->count; i++)
		json_object_set_new(
			document, palette->at[i].key, json_string(palette->at[i].color.text));
	return document;
}

static json_t *describe_palette(const struct field *field)
{
	return json_pack(
		"{ss s{ss}}", "type", "object", "additionalProperties", "$ref", "#/$defs/Color");
}

static const struct field_type field_palette = { read_palette, write_palette,
	.describe = describe_palette };

static bool check_row(struct reader *reader, const struct bitmap_item *bitmap, size_t y)
{
	const char *row = bitmap->rows.at[y];
	char below[32];

	snprintf(below, sizeof below, "/rows/%zu", y);
	if (text_length(row) != (size_t)bitmap->width)
		return reader_fail(reader, ERROR_WRONG_LENGTH, below,
			       "%s.rows[%zu] has %zu pixels, but the first row has %d. Make them equal.",
			       reader->path, y, text_length(row), bitmap->width) ||
			error_add_range(reader->err, bitmap->width, bitmap->width);
	while (*row) {
		const char *start = row;
		int32_t symbol = text_next(&row);

		if (symbol != '.' && symbol != ' ' && !palette_find(&bitmap->palette, symbol))
			return reader_fail(reader, ERROR_INCOMPATIBLE, below,
				       "%s.rows[%zu] has \"%.*s\", which has no colour. Add it to the palette, "
				       "or use \".\" for a clear pixel.",
				       reader->path, y, (int)(row - start), start) ||
				error_add_text(reader->err, "with", "palette");
	}
	return true;
}

static bool bitmap_finish(struct reader *reader, void *item)
{
	struct bitmap_item *bitmap = &((struct item *)item)->bitmap;

	bitmap->width = (int)text_length(bitmap->rows.at[0]);
	for (size_t y = 0; y < bitmap->rows.count; y++)
		if (!check_row(reader, bitmap, y))
			return false;
	return true;
}

static const struct field bitmap_fields[] = {
	{ FIELD_AS("rows", struct item, bitmap.rows, list), .min = 1, .max = BITMAP_MAX_SIDE,
		.required = true,
		.element = ELEMENT(
			const char *, text, .min = 1, .max = BITMAP_MAX_SIDE, .required = true) },
	{ FIELD_AS("palette", struct item, bitmap.palette, palette),
		.initial = "{\"#\": \"white\"}",
		.help = "The colour of each character of the rows." },
	{ FIELD_AS("zoom", struct item, bitmap.zoom, integer), .min = 1, .max = BITMAP_MAX_SIDE,
		.help = "Null is the largest that fits." },
	{ 0 },
};

static const char *const patterns[] = { "bars", "grid", "panels", "walk", NULL };

static const struct field pattern_fields[] = {
	{ FIELD_AS("pattern", struct item, pattern.pattern, choice), .choices = patterns,
		.required = true },
	{ FIELD_AS("color", struct item, pattern.color, color), .initial = "white" },
	{ FIELD_AS("spacing", struct item, pattern.spacing, integer), .min = 2,
		.max = IMAGE_MAX_SIDE, .initial = "8", .unit = "px", .help = "Of the grid." },
	{ FIELD_AS("speed", struct item, pattern.speed, integer), .min = 1, .max = 10000,
		.initial = "30", .unit = "px/s", .help = "Of the walk." },
	{ 0 },
};

const struct shape bitmap_item_shape = {
	.name = "BitmapItem",
	.noun = "a bitmap item",
	.fields = bitmap_fields,
	.finish = bitmap_finish,
};

const struct shape pattern_item_shape = {
	.name = "PatternItem",
	.noun = "a pattern item",
	.fields = pattern_fields,
};
