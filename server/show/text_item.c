#include "server/show/text_item.h"

#include "server/show/item.h"

#define TEXT_MAX_CHARS 20000

const char *const text_effects[] = { "auto", "still", "left", "right", "up", "down", "blink",
	NULL };
const char *const text_aligns[] = { "center", "left", "right", NULL };
const char *const text_valigns[] = { "middle", "top", "bottom", NULL };

const struct field text_fields[] = {
	{ FIELD_AS("text", struct item, text.text, text), .required = true, .max = TEXT_MAX_CHARS },
	TEXT_STYLE_FIELDS(struct item, text.style),
	{ FIELD_AS("effect", struct item, text.effect, choice), .choices = text_effects,
		.initial = "auto" },
	{ FIELD_AS("speed", struct item, text.speed, number), .min = 0.1, .max = 10000,
		.initial = "30" },
	{ 0 },
};
