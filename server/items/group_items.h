/* Items that hold other items: zones, and one playlist within another. */
#pragma once

#include "proto/pixel/image.h"
#include "server/items/transition.h"
#include "server/resource/resource.h"

#define ZONES_MAX 16

/* One of the rectangles of a zones item. */
struct zone {
	struct rect area; /* a width or height of 0 reaches the edge */
	int opacity;      /* per cent */
	LIST_OF(struct item) items;
	bool shuffle;
	const struct transition *transition; /* for items that have none; may be NULL */
};

struct zones_item {
	LIST_OF(struct zone) list; /* the lowest first */
};
