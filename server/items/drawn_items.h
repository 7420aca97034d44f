/* Items that are drawn pixel by pixel: bitmaps and test patterns. */
#pragma once

#include "server/items/color.h"

struct swatch {
	int32_t symbol; /* a code point */
	const char *key;
	struct color color;
};

/* In the order of the symbols. */
struct palette {
	struct swatch *at;
	size_t count;
};

struct bitmap_item {
	LIST_OF(const char *) rows; /* a character for each pixel */
	struct palette palette;
	int zoom; /* 0: the largest that fits */
	int width;
};

enum pattern {
	PATTERN_BARS,
	PATTERN_GRID,
	PATTERN_PANELS,
	PATTERN_WALK,
};

struct pattern_item {
	enum pattern pattern;
	struct color color;
	int spacing; /* of the grid, in pixels */
	int speed;   /* of the walk, in pixels a second */
};

/* NULL if the symbol has no colour. */
const struct swatch *palette_find(const struct palette *palette, int32_t symbol);
