/* When a wall plays a playlist, takes a brightness or is off. */
#pragma once

#include "server/resource/show.h"
#include "server/time/moment.h"
#include "server/time/rule.h"
#include "server/time/sun.h"

#define SCHEDULE_MAX_PRIORITY 1000000

struct schedule {
	struct resource resource;
	const char *wall;
	const char *playlist;  /* may be NULL */
	const int *brightness; /* may be NULL */
	bool off;
	int priority;
	struct moment start, end; /* of the first occurrence */
	const char *repeat;
	LIST_OF(struct moment) except; /* in order: whole dates, and single starts */
	const char *timezone;          /* NULL: the wall's */
	const char *uid;               /* what an imported file calls it, if not its name */

	const struct rule *rule; /* NULL if it happens once */
};

/* Where a schedule's local times are read. */
struct site {
	const struct time_zone *tz;
	struct place place;
};

struct occurrence {
	const struct schedule *schedule;
	int64_t local_us;         /* its start as the rule gives it, which names it in the series */
	int64_t start_us, end_us; /* instants; the start is included and the end is not */
};

/* The instants from `from_us` up to `to_us`, and the local times that can fall on them. */
struct scope {
	struct site site;
	int64_t from_us, to_us, from_local_us, to_local_us;
};

extern const struct kind schedule_kind;
SHOW_ACCESSORS(schedule, struct schedule, KIND_SCHEDULE)

bool schedule_follows_sun(const struct schedule *schedule);
/* Whether it has a say in what is on the wall, and not only in how bright that is. */
bool schedule_sets_content(const struct schedule *schedule);
/* Both ends of the occurrence that starts at a local time. */
void schedule_ends_at(const struct schedule *schedule, int64_t local_us, struct moment *start,
	struct moment *end);

struct scope scope_of(struct site site, int64_t from_us, int64_t to_us);

/* False stops the walk, which then gives false. */
typedef bool occurrence_visitor(const struct occurrence *occurrence, void *context);
/* Visits the occurrences that overlap the scope. */
bool schedule_each(const struct schedule *schedule, const struct scope *scope,
	occurrence_visitor *visit, void *context);

/* The highest priority wins, then the later start, then the first name. Anything beats NULL. */
bool occurrence_beats(const struct occurrence *a, const struct occurrence *b);
