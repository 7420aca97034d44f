/* What a playlist can hold. A type is a row in item.c and a painter in server/render. */
#pragma once

#include "server/show/color.h"

enum item_type {
	ITEM_TEXT,
	ITEM_MEDIA,
	ITEM_COLOR,
	ITEM_TYPE_COUNT,
};

enum text_effect {
	EFFECT_AUTO, /* still if it fits, otherwise scrolling the way the script reads */
	EFFECT_STILL,
	EFFECT_LEFT,
	EFFECT_RIGHT,
	EFFECT_UP,
	EFFECT_DOWN,
	EFFECT_BLINK,
};

struct text_item {
	const char *text;
	struct color color, background;
	enum text_effect effect;
	double speed; /* pixels a second */
	int size;     /* of a line, in pixels; 0 fits the canvas */
};

enum media_fit {
	FIT_CONTAIN,
	FIT_COVER,
	FIT_STRETCH,
};

struct media_item {
	const char *media;
	enum media_fit fit;
};

struct item {
	enum item_type type;
	int duration_ms; /* 0: its natural length */
	union {
		struct text_item text;
		struct media_item media;
		struct color color;
	};
};

extern const struct shape item_shape;
