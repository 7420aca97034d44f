/*
 * About how much memory an item takes once it is ready to draw, which can be many times its JSON.
 * What an item holds by way of zones or a nested playlist is weighed apart.
 */
#pragma once

#include "server/items/item.h"
#include "server/resource/show.h"

/* For one playlist on one wall, with all that is within it. */
#define WEIGHT_MAX_MIB 96
#define WEIGHT_MAX_BYTES ((int64_t)WEIGHT_MAX_MIB << 20)

/* Text is weighed with the values that its variables have in the show. */
int64_t weight_of_item(const struct item *item, const struct show *show);
/* Refuses a list of items that is too heavy, with those in its zones. */
bool weight_check(
	const struct item *items, size_t count, const struct show *show, struct error *err);
