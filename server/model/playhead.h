/*
 * A playhead pins a wall's loop to the calendar, so that what plays stays a function of the show
 * and the time, through edits and restarts alike. It has its wall's name; only the server sets it.
 */
#pragma once

#include "server/resource/show.h"

/* An edit has moved a loop within an item, such as a zone's, from one origin to another. */
struct pin {
	int64_t place, from_us, to_us;
};

struct pins {
	struct pin *at;
	size_t count;
};

struct playhead {
	struct resource resource;
	const char *playlist;
	int64_t origin_us; /* an instant at which the playlist's first item starts */
	int64_t set_us;    /* when that was decided; a run that starts later ignores it */
	int64_t frozen_us; /* the instant that a frozen wall shows; otherwise 0 */
	struct pins pins;
};

extern const struct kind playhead_kind;
SHOW_ACCESSORS(playhead, struct playhead, KIND_PLAYHEAD)
