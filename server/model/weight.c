#include "server/model/weight.h"

#include <stdlib.h>
#include <string.h>

#include "proto/base/text.h"
#include "server/values/variable.h"

/* Measured on x86-64, and rounded up. */
#define ITEM_BYTES 1024
#define CLOCK_BYTES 65536 /* ICU's formatter */
#define CHARACTER_BYTES 48
#define BITMAP_PIXEL_BYTES 24

static int64_t weight_of_text(const char *text, const struct show *show)
{
	int64_t until_us = INT64_MAX;
	char *expanded = variables_expand(show, text, 0, &until_us);
	size_t length = text_length(expanded);

	free(expanded);
	return (int64_t)length * CHARACTER_BYTES;
}

int64_t weight_of_item(const struct item *item, const struct show *show)
{
	switch (item->type) {
	case ITEM_TEXT:
		return ITEM_BYTES + weight_of_text(item->text.text, show);
	case ITEM_BITMAP:
		return ITEM_BYTES +
			(int64_t)item->bitmap.rows.count * item->bitmap.width * BITMAP_PIXEL_BYTES;
	case ITEM_CLOCK:
		return CLOCK_BYTES;
	default:
		return ITEM_BYTES;
	}
}

static void add_up(const struct item *items, size_t count, const struct show *show, int64_t *sum)
{
	for (size_t at = 0; at < count && *sum <= WEIGHT_MAX_BYTES; at++) {
		const struct item *item = &items[at];

		*sum += weight_of_item(item, show);
		for (size_t i = 0; item->type == ITEM_ZONES && i < item->zones.list.count; i++)
			add_up(item->zones.list.at[i].items.at, item->zones.list.at[i].items.count,
				show, sum);
	}
}

bool weight_check(
	const struct item *items, size_t count, const struct show *show, struct error *err)
{
	int64_t sum = 0;

	add_up(items, count, show, &sum);
	return sum <= WEIGHT_MAX_BYTES ||
		error_set(err, ERROR_INVALID,
			"The playlist would take over %d MiB of memory to play. Use less text, or "
			"fewer clocks and bitmaps.",
			WEIGHT_MAX_MIB);
}
