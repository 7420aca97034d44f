/* Items that play in turn, over and over. */
#pragma once

#include "server/items/item.h"
#include "server/resource/show.h"

struct playlist {
	struct resource resource;
	LIST_OF(struct item) items;
	bool shuffle;
	const struct transition *transition; /* for items that have none; may be NULL */
};

extern const struct kind playlist_kind;
SHOW_ACCESSORS(playlist, struct playlist, KIND_PLAYLIST)

/* Borrowed from the playlist's own. */
json_t *playlist_item_document(const struct playlist *playlist, size_t index);

/*
 * Where the entry at `index` of the array `before` went in an edit, with *kept true. If it was
 * changed or removed, *kept is false and the result is the entry that took its place. `after` is
 * not empty.
 */
size_t documents_follow(const json_t *before, size_t index, const json_t *after, bool *kept);
