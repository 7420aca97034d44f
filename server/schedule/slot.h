/* What a wall plays at an instant: a function of the show and the time, and nothing else. */
#pragma once

#include "server/model/playlist.h"
#include "server/schedule/timetable.h"

/* A stretch of time with one answer. Instants are on the calendar clock. */
struct slot {
	const struct playlist *playlist; /* NULL: the wall is dark */
	const struct schedule *schedule; /* that chose it, or switched the wall off; or NULL */
	int64_t run_start_us;            /* of that schedule's occurrence */
	int64_t origin_us;               /* an instant at which the playlist's first item starts */
	int64_t end_us;                  /* the answer holds at least until then */
	int brightness;                  /* 0 while a schedule has the wall off */
	const struct schedule *dimmer;   /* that set the brightness, or NULL */
	const char *reason;              /* "schedule", "off", "default" or "dark" */
};

/* The timetable is that of one of the show's walls. */
struct slot slot_at(const struct show *show, const struct timetable *timetable, int64_t at_us);
struct slot slot_of(
	const struct show *show, const struct wall *wall, const struct verdict *verdict);

typedef void playlist_visitor(const struct playlist *playlist, void *context);
/* Visits every playlist that slot_at() can give for the wall, perhaps more than once. */
void slot_each_playlist(const struct show *show, const struct timetable *timetable,
	playlist_visitor *visit, void *context);
