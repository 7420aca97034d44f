#include "server/show/slot.h"

#include <string.h>

#include "server/show/playhead.h"

/* A run starts with its first item, unless an edit or a jump has since moved the playhead. */
static int64_t origin_of(const struct show *show, const struct wall *wall,
	const struct playlist *playlist, int64_t run_start_us)
{
	const struct playhead *head = show_find(show, KIND_PLAYHEAD, wall->resource.name);
	bool moved = playlist && head && head->playlist && head->set_us >= run_start_us &&
		strcmp(head->playlist, playlist->resource.name) == 0;

	return moved ? head->origin_us : run_start_us;
}

struct slot slot_at(const struct show *show, const struct wall *wall, int64_t at_us)
{
	const struct playlist *playlist = show_find(show, KIND_PLAYLIST, wall->default_playlist);

	return (struct slot){
		.playlist = playlist,
		.origin_us = origin_of(show, wall, playlist, 0),
		.end_us = INT64_MAX,
		.brightness = wall->brightness,
		.reason = playlist ? "default" : "dark",
	};
}

void slot_each_playlist(
	const struct show *show, const struct wall *wall, playlist_visitor *visit, void *context)
{
	if (wall->default_playlist)
		visit(show_find(show, KIND_PLAYLIST, wall->default_playlist), context);
}
