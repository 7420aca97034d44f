/* Random schedules in odd zones, against a reference that walks libc's clock minute by minute. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "server/import/ical.h"
#include "server/import/schedules.h"
#include "server/schedule/agenda.h"
#include "server/schedule/series.h"
#include "server/time/tzdata.h"
#include "tests/support/show.h"
#include "tests/support/test.h"

#define DAY 1440L /* times here are in minutes since 1970 */
#define MARGIN (4 * DAY)
#define LENGTH (6 * DAY)
#define PLANS 7
#define ROUNDS 12

static const struct row {
	const char *name;
	struct date change; /* of its clocks */
} rows[] = {
	{ "America/New_York", { 2027, 11, 7 } },
	{ "Europe/Berlin", { 2041, 3, 31 } },
	{ "Australia/Lord_Howe", { 2027, 10, 3 } },
	{ "Pacific/Chatham", { 2027, 4, 4 } },
	{ "Pacific/Apia", { 2011, 12, 30 } },
	{ "Africa/Casablanca", { 2025, 2, 23 } },
	{ "Asia/Tehran", { 2021, 9, 22 } },
	{ "Asia/Kathmandu", { 1986, 1, 1 } },
	{ "America/Santiago", { 2027, 9, 5 } },
	{ "Antarctica/Troll", { 2027, 10, 31 } },
};

struct plan {
	int64_t start, length, every, count, skipped_day;
	int priority;
};

struct world {
	int64_t from;
	int64_t clock[LENGTH + 2 * MARGIN]; /* what the wall's clocks read, from `from` - MARGIN */
	struct plan plans[PLANS];
	struct {
		int plan; /* or -1 */
		int64_t start;
	} winners[LENGTH];
	int64_t covered;
};

static int64_t first_reading(const struct world *world, int64_t local)
{
	size_t i = 1;

	while (world->clock[i] < local)
		i++;
	/* If they jumped over it, count on from their last reading before the gap. */
	if (world->clock[i] > local)
		return world->from - MARGIN + (int64_t)i - 1 + local - world->clock[i - 1];
	return world->from - MARGIN + (int64_t)i;
}

static void claim(struct world *world, int index, int64_t start, int64_t end)
{
	for (int64_t at = MAX(start - world->from, 0); at < MIN(end - world->from, LENGTH); at++) {
		int holder = world->winners[at].plan;
		int lead = holder < 0
			? 1
			: world->plans[index].priority - world->plans[holder].priority;

		if (lead > 0 || (lead == 0 && start > world->winners[at].start)) {
			world->winners[at].plan = index;
			world->winners[at].start = start;
		}
	}
}

static void play_out(struct world *world, int index)
{
	const struct plan *plan = &world->plans[index];

	for (int64_t i = 0; i < plan->count; i++) {
		int64_t local = plan->start + i * plan->every;

		if (local > world->from - 3 * DAY && local < world->from + LENGTH + DAY &&
			local / DAY != plan->skipped_day)
			claim(world, index, first_reading(world, local),
				first_reading(world, local + plan->length));
	}
}

static void add_plan(struct world *world, struct show *show, int index, uint64_t *seed)
{
	static const struct {
		const char *word;
		int64_t minutes;
	} units[] = { { "HOURLY", 60 }, { "DAILY", DAY }, { "DAILY", DAY }, { "WEEKLY", 7 * DAY } };
	int unit = seeded_between(seed, 0, 3),
	    interval = seeded_between(seed, 1, 3) + (unit ? 0 : 4);
	struct plan *plan = &world->plans[index];
	char start[INSTANT_SIZE], end[INSTANT_SIZE], skipped[INSTANT_SIZE], text[400];

	/* Quarter hours around midnight make ties, and land in gaps. */
	plan->start = world->from + seeded_between(seed, -30, 3) * DAY +
		seeded_between(seed, -8, 16) * 15L;
	plan->length = seeded_between(seed, 1, seeded_between(seed, 0, 1) ? 10 : 110) * 15L;
	plan->every = units[unit].minutes * interval;
	plan->count = seeded_between(seed, 1, 150);
	plan->skipped_day = world->from / DAY + seeded_between(seed, 0, 9);
	plan->priority = seeded_between(seed, -1, 1);
	snprintf(text, sizeof text,
		"{'wall': 'w', 'playlist': 'p', 'priority': %d, 'start': '%s', 'end': '%s', "
		"'repeat': 'FREQ=%s;INTERVAL=%d;COUNT=%d', 'except': ['%.10s']}",
		plan->priority, local_format(plan->start * US_PER_MINUTE, start),
		local_format((plan->start + plan->length) * US_PER_MINUTE, end), units[unit].word,
		interval, (int)plan->count, local_format(plan->skipped_day * US_PER_DAY, skipped));
	show_add(show, KIND_SCHEDULE, (char[]){ (char)('a' + index), 0 }, text);
	play_out(world, index);
}

static void check_minute(const struct world *world, int64_t at, struct occurrence got)
{
	assert_int_equal(
		got.schedule ? got.schedule->resource.name[0] - 'a' : -1, world->winners[at].plan);
	if (got.schedule)
		assert_int_equal(got.start_us, world->winners[at].start * US_PER_MINUTE);
}

static bool check_span(const struct verdict *span, void *context)
{
	struct world *world = context;

	assert_int_equal(span->from_us, (world->from + world->covered) * US_PER_MINUTE);
	for (; (world->from + world->covered) * US_PER_MINUTE < span->to_us; world->covered++)
		check_minute(world, world->covered, span->content);
	return true;
}

/* Gives the show's export. */
static char *check_show(struct world *world, const struct show *show)
{
	struct timetable *timetable =
		timetable_create(show, show_find_wall(show, "w"), tzdata_load_stored);
	int64_t from_us = world->from * US_PER_MINUTE;

	world->covered = 0;
	agenda_each(timetable, from_us, from_us + LENGTH * US_PER_MINUTE, check_span, world);
	assert_int_equal(world->covered, LENGTH);
	for (int64_t at = 0; at < LENGTH; at++)
		check_minute(
			world, at, timetable_at(timetable, from_us + at * US_PER_MINUTE).content);

	char *calendar = ical_write(timetable, from_us);

	timetable_destroy(timetable);
	return calendar;
}

static void check_round(struct world *world, struct show *empty, const char *tz, uint64_t *seed)
{
	struct show *show = show_draft(empty), *copy = show_draft(empty);
	struct time_zone *loaded = tzdata_load_stored(tz);
	json_t *entries = json_array();
	struct error err;

	for (int64_t at = 0; at < LENGTH; at++)
		world->winners[at].plan = -1;
	for (int i = 0; i < PLANS; i++)
		add_plan(world, show, i, seed);

	char *calendar = check_show(world, show);
	struct schedule_file file = {
		.bytes = { (uint8_t *)calendar, strlen(calendar) }, .timezone = tz, .tz = loaded
	};
	json_t *reading = schedules_read(&file, entries, &err);
	json_t *report = reading ? series_merge(copy, "w", entries, &err) : NULL;

	assert_ok(report, &err);
	free(check_show(world, copy));
	free(calendar);
	json_decref(report);
	json_decref(reading);
	json_decref(entries);
	timezone_destroy(loaded);
	show_destroy(copy);
	show_destroy(show);
}

static void matches_the_reference(void **state)
{
	const struct row *row = *state;
	struct world *world = xcalloc(1, sizeof *world);
	struct show *empty = show_draft(NULL);
	uint64_t seed = (uint64_t)(row - rows) + 1;
	char wall[100];

	setenv("TZ", row->name, 1);
	tzset();
	world->from = (date_to_day(row->change) - 3) * DAY;
	for (size_t i = 0; i < ARRAY_LEN(world->clock); i++) {
		time_t at = (world->from - MARGIN + (int64_t)i) * 60;
		struct tm local;

		world->clock[i] = (at + localtime_r(&at, &local)->tm_gmtoff) / 60;
	}
	assert_int_not_equal(world->clock[MARGIN + LENGTH] - world->clock[MARGIN], LENGTH);
	snprintf(wall, sizeof wall, "{'width': 8, 'height': 8, 'timezone': '%s'}", row->name);
	show_add(empty, KIND_WALL, "w", wall);
	show_add(empty, KIND_PLAYLIST, "p", "{'items': []}");
	for (int i = 0; i < ROUNDS; i++)
		check_round(world, empty, row->name, &seed);
	show_destroy(empty);
	free(world);
}

int main(void)
{
	TEST_ROWS(matches_the_reference, rows);
	return tests_run();
}
