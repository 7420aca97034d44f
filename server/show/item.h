/* What a playlist can hold. A type is a row in item.c and a painter in server/render. */
#pragma once

#include "server/show/text_item.h"

enum item_type {
	ITEM_TEXT,
	ITEM_MEDIA,
	ITEM_COLOR,
	ITEM_TYPE_COUNT,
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
