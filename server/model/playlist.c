#include "server/model/playlist.h"

#include "server/items/loop.h"
#include "server/model/nesting.h"

static const struct field fields[] = {
	{ FIELD(struct playlist, items, list), .max = LOOP_MAX_ITEMS, .required = true,
		.element = ELEMENT(struct item, object, .shape = &item_shape, .required = true) },
	{ FIELD(struct playlist, shuffle, boolean), .help = "Plays each round in a new order." },
	{ FIELD(struct playlist, transition, pointer), .shape = &transition_shape,
		.help = "For the items that have none." },
	{ 0 },
};

const struct kind playlist_kind = {
	.noun = "playlist",
	.collection = "playlists",
	.shape = &(const struct shape){ .name = "Playlist",
		.noun = "a playlist",
		.size = sizeof(struct playlist),
		.fields = fields },
	.check = nesting_check,
};

json_t *playlist_item_document(const struct playlist *playlist, size_t index)
{
	return json_array_get(json_object_get(playlist->resource.document, "items"), index);
}

static bool same_item(const json_t *a, size_t i, const json_t *b, size_t j)
{
	return json_equal(json_array_get(a, i), json_array_get(b, j));
}

size_t documents_follow(const json_t *before, size_t index, const json_t *after, bool *kept)
{
	size_t old_count = json_array_size(before), new_count = json_array_size(after);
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
