/* What a wall plays at an instant: a function of the show and the time, and nothing else. */
#pragma once

#include "server/show/playlist.h"
#include "server/show/show.h"
#include "server/show/wall.h"

/* A stretch of time with one answer. Instants are on the calendar clock. */
struct slot {
	const struct playlist *playlist; /* NULL: the wall is dark */
	int64_t origin_us;               /* an instant at which the playlist's first item starts */
	int64_t end_us;                  /* the answer holds at least until then */
	int brightness;
	const char *reason;
};

struct slot slot_at(const struct show *show, const struct wall *wall, int64_t at_us);

typedef void playlist_visitor(const struct playlist *playlist, void *context);
/* Visits every playlist that slot_at() can give for the wall, perhaps more than once. */
void slot_each_playlist(
	const struct show *show, const struct wall *wall, playlist_visitor *visit, void *context);
