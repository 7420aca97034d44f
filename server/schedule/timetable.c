#include "server/schedule/timetable.h"

#include <stdlib.h>
#include <string.h>

#define LOOK_AHEAD_US (10 * US_PER_MINUTE)
/* The frame loop asks ahead of the clock, requests ask about now, and previews about any time. */
#define VERDICTS_KEPT 4

struct named_timezone {
	const char *name;
	struct time_zone *tz;
};

/* Spares work, and never changes an answer. So nobody waits for it: if it is busy, they work. */
struct memo {
	pthread_mutex_t mutex;
	struct verdict verdicts[VERDICTS_KEPT]; /* the latest used comes first */
};

struct timetable {
	const struct wall *wall;
	LIST_OF(const struct schedule *) schedules;
	LIST_OF(struct named_timezone) timezones; /* the wall's comes first */
	struct memo *memo;
};

static size_t find_timezone(const struct timetable *timetable, const char *name)
{
	size_t i = 0;

	while (name && i < timetable->timezones.count &&
		strcmp(timetable->timezones.at[i].name, name) != 0)
		i++;
	return i;
}

static void add_timezone(struct timetable *timetable, const char *name, timezone_loader *load)
{
	if (find_timezone(timetable, name) < timetable->timezones.count)
		return;
	timetable->timezones.at = xrealloc(timetable->timezones.at, timetable->timezones.count + 1,
		sizeof(struct named_timezone));
	timetable->timezones.at[timetable->timezones.count++] =
		(struct named_timezone){ name, load(name) };
}

struct timetable *timetable_create(
	const struct show *show, const struct wall *wall, timezone_loader *load)
{
	struct timetable *timetable = xcalloc(1, sizeof *timetable);
	size_t count = show_count(show, KIND_SCHEDULE);

	timetable->wall = wall;
	timetable->schedules.at = xcalloc(count, sizeof(const struct schedule *));
	timetable->memo = xcalloc(1, sizeof(struct memo));
	pthread_mutex_init(&timetable->memo->mutex, NULL);
	add_timezone(timetable, wall->timezone, load);
	for (size_t i = 0; i < count; i++) {
		const struct schedule *schedule = show_schedule_at(show, i);

		if (strcmp(schedule->wall, wall->resource.name) != 0)
			continue;
		timetable->schedules.at[timetable->schedules.count++] = schedule;
		add_timezone(timetable, schedule->timezone, load);
	}
	return timetable;
}

void timetable_destroy(struct timetable *timetable)
{
	if (!timetable)
		return;
	for (size_t i = 0; i < timetable->timezones.count; i++)
		timezone_destroy(timetable->timezones.at[i].tz);
	pthread_mutex_destroy(&timetable->memo->mutex);
	free(timetable->memo);
	free(timetable->timezones.at);
	free(timetable->schedules.at);
	free(timetable);
}

const struct wall *timetable_wall(const struct timetable *timetable)
{
	return timetable->wall;
}

size_t timetable_count(const struct timetable *timetable)
{
	return timetable->schedules.count;
}

const struct schedule *timetable_schedule(const struct timetable *timetable, size_t index)
{
	return timetable->schedules.at[index];
}

struct site timetable_site(const struct timetable *timetable, const struct schedule *schedule)
{
	const struct wall *wall = timetable->wall;
	size_t tz = find_timezone(timetable, schedule ? schedule->timezone : NULL);
	struct site site = { .tz = timetable->timezones.at[tz].tz };

	if (wall->latitude)
		site.place = (struct place){ *wall->latitude, *wall->longitude };
	return site;
}

bool timetable_check(const struct timetable *timetable, struct error *err)
{
	for (size_t i = 0; i < timetable->timezones.count; i++)
		if (!timezone_check(timetable->timezones.at[i].tz, err))
			return false;
	return true;
}

bool timetable_each(const struct timetable *timetable, int64_t from_us, int64_t to_us,
	occurrence_visitor *visit, void *context)
{
	struct scope scope = scope_of(timetable_site(timetable, NULL), from_us, to_us);

	for (size_t i = 0; i < timetable->schedules.count; i++) {
		const struct schedule *schedule = timetable->schedules.at[i];
		struct site site = timetable_site(timetable, schedule);

		if (timezone_is_missing(site.tz))
			continue;
		if (site.tz != scope.site.tz)
			scope = scope_of(site, from_us, to_us);
		if (!schedule_each(schedule, &scope, visit, context))
			return false;
	}
	return true;
}

static bool weigh(const struct occurrence *occurrence, void *context)
{
	struct verdict *verdict = context;
	struct occurrence *best =
		schedule_sets_content(occurrence->schedule) ? &verdict->content : &verdict->dimmer;

	if (!occurrence_beats(occurrence, best))
		return true;
	if (occurrence->start_us > verdict->from_us)
		verdict->to_us = MIN(verdict->to_us, occurrence->start_us);
	else
		*best = *occurrence;
	return true;
}

static struct verdict decide(const struct timetable *timetable, int64_t at_us)
{
	struct verdict verdict = { .from_us = at_us, .to_us = at_us + LOOK_AHEAD_US };

	timetable_each(timetable, at_us, verdict.to_us, weigh, &verdict);
	if (verdict.content.schedule)
		verdict.to_us = MIN(verdict.to_us, verdict.content.end_us);
	if (verdict.dimmer.schedule)
		verdict.to_us = MIN(verdict.to_us, verdict.dimmer.end_us);
	return verdict;
}

/* Puts a verdict first, in place of the one at `index`. */
static void promote(struct memo *memo, size_t index, struct verdict verdict)
{
	memmove(memo->verdicts + 1, memo->verdicts, index * sizeof verdict);
	memo->verdicts[0] = verdict;
}

static bool recall(struct memo *memo, int64_t at_us, struct verdict *verdict)
{
	bool found = false;

	if (pthread_mutex_trylock(&memo->mutex) != 0)
		return false;
	for (size_t i = 0; !found && i < VERDICTS_KEPT; i++) {
		*verdict = memo->verdicts[i];
		found = verdict->from_us <= at_us && at_us < verdict->to_us;
		if (found)
			promote(memo, i, *verdict);
	}
	pthread_mutex_unlock(&memo->mutex);
	return found;
}

struct verdict timetable_at(const struct timetable *timetable, int64_t at_us)
{
	struct verdict verdict = { .from_us = INT64_MIN, .to_us = INT64_MAX };

	if (timetable->schedules.count == 0 || recall(timetable->memo, at_us, &verdict))
		return verdict;
	verdict = decide(timetable, at_us);
	if (pthread_mutex_trylock(&timetable->memo->mutex) == 0) {
		promote(timetable->memo, VERDICTS_KEPT - 1, verdict);
		pthread_mutex_unlock(&timetable->memo->mutex);
	}
	return verdict;
}

const struct schedule *verdict_brightness(const struct verdict *verdict)
{
	const struct schedule *content = verdict->content.schedule;

	if (content &&
		(content->off ||
			(content->brightness &&
				occurrence_beats(&verdict->content, &verdict->dimmer))))
		return content;
	return verdict->dimmer.schedule;
}
