#include "server/items/text_item.h"

#include <stdlib.h>

#include "server/items/builtin_fonts.h"
#include "server/items/item.h"
#include "server/items/markup.h"

#define TEXT_MAX_CHARS 20000

const char *const text_effects[] = { "auto", "still", "left", "right", "up", "down", "blink",
	NULL };
const char *const text_aligns[] = { "center", "left", "right", NULL };
const char *const text_valigns[] = { "middle", "top", "bottom", NULL };

static bool read_font(struct reader *reader, const struct field *field, json_t *value, void *member)
{
	enum builtin_font which;

	if (!json_is_string(value) || !font_is_builtin(json_string_value(value), &which))
		return field_reference.read(reader, field, value, member);
	*(const char **)member = builtin_font_names[which];
	return true;
}

static json_t *write_font(const struct field *field, const void *member)
{
	return field_reference.write(field, member);
}

static json_t *describe_font(const struct field *field)
{
	return field_reference.describe(field);
}

const struct field_type field_font = { read_font, write_font, describe_font, "Name" };

static const struct field text_fields[] = {
	{ FIELD_AS("text", struct item, text.text, text), .required = true, .max = TEXT_MAX_CHARS,
		.help = "`{{name}}` shows a variable." },
	TEXT_STYLE_FIELDS(struct item, text.style),
	{ FIELD_AS("effect", struct item, text.effect, choice), .choices = text_effects,
		.initial = "auto", .help = "`auto` scrolls only if the text does not fit." },
	{ FIELD_AS("speed", struct item, text.speed, number), .min = 0.1, .max = 10000,
		.initial = "30", .unit = "px/s", .help = "Pixels a second." },
	{ FIELD_AS("markup", struct item, text.markup, boolean), .help = "Reads colour tags." },
	{ FIELD_AS("wrap", struct item, text.wrap, boolean),
		.help = "Breaks lines to fit the width." },
	{ 0 },
};

static bool text_item_finish(struct reader *reader, void *object)
{
	const struct text_item *item = &((const struct item *)object)->text;

	if (!item->markup)
		return true;

	char *inked = markup_compile(item->text, item->style.color.rgb, reader->err);
	bool ok = inked != NULL;

	free(inked);
	return ok ||
		reader_fail(reader, ERROR_BAD_FORMAT, "/text", "%s%stext has bad markup. %s",
			reader->path, reader->path[0] ? "." : "", reader->err->message) ||
		error_add_text(reader->err, "format", "markup");
}

const struct shape text_item_shape = {
	.name = "TextItem",
	.noun = "a text item",
	.fields = text_fields,
	.finish = text_item_finish,
};
