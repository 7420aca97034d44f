#include "server/show/playlist.h"

#define PLAYLIST_MAX_ITEMS 5000

static const struct field fields[] = {
	{ FIELD(struct playlist, items, list), .max = PLAYLIST_MAX_ITEMS, .required = true,
		.element = ELEMENT(struct item, object, .shape = &item_shape, .required = true) },
	{ 0 },
};

const struct kind playlist_kind = {
	.noun = "playlist",
	.collection = "playlists",
	.shape =
		&(const struct shape){
			.noun = "a playlist", .size = sizeof(struct playlist), .fields = fields },
};

json_t *playlist_item_document(const struct playlist *playlist, size_t index)
{
	return json_array_get(json_object_get(playlist->resource.document, "items"), index);
}

static bool same_item(const struct playlist *a, size_t i, const struct playlist *b, size_t j)
{
	return json_equal(playlist_item_document(a, i), playlist_item_document(b, j));
}

size_t playlist_follow(
	const struct playlist *before, size_t index, const struct playlist *after, bool *kept)
{
	size_t old_count = before->items.count, new_count = after->items.count;
	size_t head = 0, tail = 0;

	/* Matching the two ends first tells repeated items apart. */
	while (head < MIN(old_count, new_count) && same_item(before, head, after, head))
		head++;
	while (head + tail < MIN(old_count, new_count) &&
		same_item(before, old_count - 1 - tail, after, new_count - 1 - tail))
		tail++;

	*kept = true;
	if (index < head)
		return index;
	if (index >= old_count - tail)
		return index + new_count - old_count;
	for (size_t i = head; i < new_count - tail; i++)
		if (same_item(before, index, after, i))
			return i;
	*kept = false;
	index = MIN(index, new_count - tail);
	return index < new_count ? index : 0;
}
