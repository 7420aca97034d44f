/* Items that play in turn, over and over. */
#pragma once

#include "server/show/item.h"
#include "server/show/resource.h"

struct playlist {
	struct resource resource;
	LIST_OF(struct item) items;
};

extern const struct kind playlist_kind;

/* Borrowed from the playlist's own. */
json_t *playlist_item_document(const struct playlist *playlist, size_t index);

/*
 * Where the item at `index` of `before` went in an edit, with *kept true. If it was changed or
 * removed, *kept is false and the result is the item that took its place. `after` is not empty.
 */
size_t playlist_follow(
	const struct playlist *before, size_t index, const struct playlist *after, bool *kept);
