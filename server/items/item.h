/* What a playlist can hold. A type is a row in item.c and a painter in server/render. */
#pragma once

#include "server/items/drawn_items.h"
#include "server/items/group_items.h"
#include "server/items/text_item.h"
#include "server/items/time_items.h"

#define ITEM_MAX_MS (INT64_C(7) * 24 * 3600 * 1000)

enum item_type {
	ITEM_TEXT,
	ITEM_MEDIA,
	ITEM_COLOR,
	ITEM_CLOCK,
	ITEM_COUNTDOWN,
	ITEM_BITMAP,
	ITEM_PATTERN,
	ITEM_ZONES,
	ITEM_PLAYLIST,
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
	int duration_ms;                     /* 0: its natural length */
	const struct transition *transition; /* into it; NULL: that of its playlist or zone */
	union {
		struct text_item text;
		struct media_item media;
		struct color color;
		struct clock_item clock;
		struct countdown_item countdown;
		struct bitmap_item bitmap;
		struct pattern_item pattern;
		struct zones_item zones;
		const char *playlist;
	};
};

extern const struct shape item_shape;
