/* The text item, and the style that it shares with every other item that shows words. */
#pragma once

#include "server/items/color.h"
#include "server/resource/resource.h"

enum text_effect {
	EFFECT_AUTO, /* still if it fits, otherwise scrolling the way the script reads */
	EFFECT_STILL,
	EFFECT_LEFT,
	EFFECT_RIGHT,
	EFFECT_UP,
	EFFECT_DOWN,
	EFFECT_BLINK,
};

/* Along either axis. */
enum align {
	ALIGN_CENTER,
	ALIGN_START, /* left, or top */
	ALIGN_END,
};

static inline int align_offset(enum align align, int spare)
{
	return align == ALIGN_START ? 0 : align == ALIGN_CENTER ? spare / 2 : spare;
}

struct text_style {
	struct color color, background, outline;
	const char *font; /* NULL: whichever suits the size */
	int size;         /* of a line, in pixels; 0 fits the canvas */
	enum align align, valign;
};

struct text_item {
	const char *text;
	struct text_style style;
	enum text_effect effect;
	double speed; /* pixels a second */
	bool markup, wrap;
};

/* Fills a const char *: the name of a built-in font, or a reference to an added one. */
extern const struct field_type field_font;
extern const char *const text_effects[], *const text_aligns[], *const text_valigns[];

/* Rows for the field table of `owner`, whose member `style` is a struct text_style. */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
/* clang-format off */
#define TEXT_STYLE_FIELDS(owner, style) \
	{ FIELD_AS("color", owner, style.color, color), .initial = "white" }, \
	{ FIELD_AS("background", owner, style.background, color) }, \
	{ FIELD_AS("outline", owner, style.outline, color) }, \
	{ FIELD_AS("font", owner, style.font, font), .kind = KIND_FONT }, \
	{ FIELD_AS("size", owner, style.size, integer), .min = 4, .max = 2160, \
		.unit = "px", .help = "A line's height in pixels. Null fits the canvas." }, \
	{ FIELD_AS("align", owner, style.align, choice), .choices = text_aligns }, \
	{ FIELD_AS("valign", owner, style.valign, choice), .choices = text_valigns }
/* clang-format on */
/* NOLINTEND(bugprone-macro-parentheses) */
