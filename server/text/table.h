/* Glyphs, text and bitmaps as tables of bytes, for a microcontroller's firmware. */
#pragma once

#include "server/items/drawn_items.h"
#include "server/text/fonts.h"

struct packing {
	bool by_columns;
	bool lsb_first; /* a byte's first dot, the leftmost or topmost, is bit 0 */
	bool pad_start; /* spare bits come before a line's first dot, not after its last */
	bool reversed;  /* a line's bytes run from its last to its first */
	bool inverted;  /* 0 is lit */
};

struct table_order {
	struct fonts *fonts;
	struct face *face;
	const char *text;     /* one picture of this; or, if NULL, */
	uint32_t first, last; /* a picture of each of these code points */
	int width, height;    /* of a picture; 0 suits the font */
	struct packing packing;
};

struct byte_table {
	uint8_t *data; /* the caller frees it */
	int width, height;
	size_t count, size; /* pictures, and bytes in each */
};

bool byte_table_make(struct byte_table *table, const struct table_order *order, struct error *err);
/* As a C array that is named after the font. The caller frees it. */
NEVER_NULL char *byte_table_source(
	const struct byte_table *table, const struct table_order *order, const char *font);

/* The same two for a bitmap, in which a dot of any colour but black is lit. */
void byte_table_of_bitmap(
	struct byte_table *table, const struct bitmap_item *bitmap, struct packing packing);
NEVER_NULL char *byte_table_bitmap_source(const struct byte_table *table, struct packing packing);
