#include "server/model/font.h"

#include <limits.h>

static const char *const types[] = { "pixel", "outline", NULL };

static const struct field fields[] = {
	{ FIELD(struct font, type, choice), .choices = types, .required = true },
	{ FIELD(struct font, format, text), .min = 1, .max = 32, .required = true },
	{ FIELD(struct font, height, integer), .min = 1, .max = FONT_MAX_SIDE, .unit = "px",
		.help = "Null for outlines." },
	{ FIELD(struct font, ascent, integer), .min = 1, .max = FONT_MAX_SIDE, .unit = "px",
		.help = "Null for outlines." },
	{ FIELD(struct font, glyphs, integer), .max = INT_MAX, .required = true },
	{ FIELD(struct font, bytes, integer), .min = 1, .max = 1e15, .required = true },
	{ FIELD(struct font, sha256, text), .min = 64, .max = 64, .required = true },
	{ 0 },
};

static bool finish(struct reader *reader, void *object)
{
	struct font *font = object;

	font->resource.file = font->sha256;
	return true;
}

const struct kind font_kind = {
	.noun = "font",
	.collection = "fonts",
	.shape = &(const struct shape){ .name = "Font",
		.noun = "a font",
		.use = SHAPE_ANSWERS,
		.size = sizeof(struct font),
		.fields = fields,
		.finish = finish },
};
