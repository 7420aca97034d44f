/* One wall's schedules with their time zones, and which of them rule at an instant. */
#pragma once

#include "server/model/wall.h"
#include "server/resource/show.h"
#include "server/schedule/schedule.h"

struct timetable;

/* The caller of this owns the result. */
typedef struct time_zone *timezone_loader(const char *name);

/* The wall, and its schedules in the show, must outlast it. Any thread may use it. */
struct timetable *timetable_create(
	const struct show *show, const struct wall *wall, timezone_loader *load);
/* Accepts NULL. */
void timetable_destroy(struct timetable *timetable);

const struct wall *timetable_wall(const struct timetable *timetable);
/* Schedules are in the order of their names. */
size_t timetable_count(const struct timetable *timetable);
const struct schedule *timetable_schedule(const struct timetable *timetable, size_t index);
/* Of one of its schedules, or of the wall for NULL. */
struct site timetable_site(const struct timetable *timetable, const struct schedule *schedule);
/* Fails if any of its zones is missing. A schedule in such a zone has no occurrences. */
bool timetable_check(const struct timetable *timetable, struct error *err);

/* Visits every occurrence that overlaps the range, whether it wins or not. */
bool timetable_each(const struct timetable *timetable, int64_t from_us, int64_t to_us,
	occurrence_visitor *visit, void *context);

/* The winners over a stretch of time. Where there is none, its `schedule` is NULL. */
struct verdict {
	int64_t from_us, to_us;
	struct occurrence content; /* among schedules with a playlist, or that switch off */
	struct occurrence dimmer;  /* among those that set only the brightness */
};

/* Holds from the instant or before, until some time after. Asking again within that is cheap. */
struct verdict timetable_at(const struct timetable *timetable, int64_t at_us);
/* The schedule whose brightness applies, or NULL. One that lost the content has no say. */
const struct schedule *verdict_brightness(const struct verdict *verdict);
