/* What a playlist can hold. */
#pragma once

#include "server/items/drawn_items.h"
#include "server/items/group_items.h"
#include "server/items/text_item.h"
#include "server/items/time_items.h"

#define ITEM_MAX_MS (INT64_C(7) * 24 * 3600 * 1000)

/*
 * The one list of types. A row's name is the type's name in the API. It also names the type's
 * fields, NAME_item_shape in this folder, and its painter, NAME_painter in server/render/painters.
 */
#define ITEM_PAINTED_TYPES(ROW) \
	ROW(TEXT, text) \
	ROW(MEDIA, media) \
	ROW(COLOR, color) \
	ROW(CLOCK, clock) \
	ROW(COUNTDOWN, countdown) \
	ROW(BITMAP, bitmap) \
	ROW(PATTERN, pattern)
/* The last two hold other items, and have no painter. */
#define ITEM_TYPES(ROW) ITEM_PAINTED_TYPES(ROW) ROW(ZONES, zones) ROW(PLAYLIST, playlist)

#define ITEM_ENUMERATOR(id, name) ITEM_##id,
enum item_type {
	ITEM_TYPES(ITEM_ENUMERATOR) ITEM_TYPE_COUNT,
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

#define ITEM_DECLARE_SHAPE(id, name) extern const struct shape name##_item_shape;
ITEM_TYPES(ITEM_DECLARE_SHAPE)
