#include <libical/ical.h>
#include <stdio.h>
#include <string.h>

#include "server/import/ical_time.h"
#include "server/schedule/schedule.h"
#include "tests/support/show.h"
#include "tests/support/test.h"

static struct schedule *repeating(const char *start, const char *rule, struct error *err)
{
	char text[400];

	snprintf(text, sizeof text,
		"{'wall': 'w', 'off': true, 'start': '%s', 'end': '%s:01', 'repeat': '%s'}", start,
		start, rule);
	return (struct schedule *)resource_from(KIND_SCHEDULE, "s", text, err);
}

struct times {
	int64_t at_us[60];
	size_t count, wanted;
};

static bool keep(int64_t local_us, void *context)
{
	struct times *times = context;

	times->at_us[times->count++] = local_us;
	return times->count < times->wanted;
}

static const struct row {
	const char *name, *start, *want; /* the name is the rule; at most three are listed */
} rows[] = {
	{ "FREQ=WEEKLY;BYDAY=SA,SU;COUNT=2", "2027-03-01T09:00",
		"2027-03-06T09:00 2027-03-07T09:00 " },
	{ "RRULE:freq=daily;until=20270302", "2027-03-01T09:00",
		"2027-03-01T09:00 2027-03-02T09:00 " },
	{ "FREQ=MONTHLY", "2027-01-31T09:00",
		"2027-01-31T09:00 2027-03-31T09:00 2027-05-31T09:00 " },
	{ "FREQ=YEARLY", "2096-02-29T09:00",
		"2096-02-29T09:00 2104-02-29T09:00 2108-02-29T09:00 " },
	{ "FREQ=DAILY;BYMONTHDAY=-1", "2027-01-05T09:00",
		"2027-01-31T09:00 2027-02-28T09:00 2027-03-31T09:00 " },
	{ "FREQ=WEEKLY;BYDAY=MO,WE,FR;BYSETPOS=-1", "2027-03-01T09:00",
		"2027-03-05T09:00 2027-03-12T09:00 2027-03-19T09:00 " },
	{ "FREQ=DAILY;BYHOUR=18,10", "2027-03-01T09:15",
		"2027-03-01T10:15 2027-03-01T18:15 2027-03-02T10:15 " },
	{ "FREQ=HOURLY;INTERVAL=5", "2027-03-01T19:30",
		"2027-03-01T19:30 2027-03-02T00:30 2027-03-02T05:30 " },
	{ "FREQ=MINUTELY;INTERVAL=20;BYHOUR=9", "2027-03-01T09:30",
		"2027-03-01T09:30 2027-03-01T09:50 2027-03-02T09:10 " },
	{ "FREQ=HOURLY;INTERVAL=13;BYDAY=MO", "2027-03-01T19:30",
		"2027-03-01T19:30 2027-03-08T07:30 2027-03-08T20:30 " },
	{ "FREQ=YEARLY;BYWEEKNO=1;BYDAY=MO", "2024-06-01T09:00",
		"2024-12-30T09:00 2025-12-29T09:00 2027-01-04T09:00 " },
};

static void lists_times(void **state)
{
	const struct row *row = *state;
	struct error err;
	struct schedule *schedule = repeating(row->start, row->name, &err);
	struct times times = { .wanted = 3 };
	char got[200] = "", text[INSTANT_SIZE];

	assert_ok(schedule, &err);
	rule_each(schedule->rule, 0, INT64_MAX, keep, &times);
	for (size_t i = 0; i < times.count; i++)
		snprintf(
			got + strlen(got), INSTANT_SIZE, "%s ", local_format(times.at_us[i], text));
	assert_string_equal(got, row->want);
	resource_release(&schedule->resource);
}

/* Rules that libical's iterator gets right when it runs from the start. */
static const struct row sound[] = {
	{ .name = "FREQ=DAILY;INTERVAL=11" },
	{ .name = "FREQ=DAILY;BYMONTH=2,8;BYDAY=MO" },
	{ .name = "FREQ=HOURLY;INTERVAL=7" },
	{ .name = "FREQ=WEEKLY;INTERVAL=2;BYDAY=TU,SU" },
	{ .name = "FREQ=WEEKLY;INTERVAL=3;BYDAY=TU,SU;WKST=SU" },
	{ .name = "FREQ=MONTHLY;INTERVAL=5;BYDAY=2TU,-1FR" },
	{ .name = "FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=1,-2" },
	{ .name = "FREQ=MONTHLY;BYDAY=FR;BYMONTHDAY=13" },
	{ .name = "FREQ=MONTHLY;BYMONTHDAY=-3,30" },
	{ .name = "FREQ=YEARLY;BYMONTH=11;BYDAY=4TH" },
	{ .name = "FREQ=YEARLY;INTERVAL=2;BYDAY=20MO,-1SU" },
	{ .name = "FREQ=YEARLY;BYYEARDAY=100,-1" },
};

static void agrees_with_libical(void **state)
{
	const struct row *row = *state;
	struct error err;
	struct schedule *schedule = repeating("2000-01-04T09:00", row->name, &err);
	struct times times = { .wanted = ARRAY_LEN(times.at_us) };

	assert_ok(schedule, &err);

	icalrecur_iterator *theirs = icalrecur_iterator_new(
		icalrecurrencetype_from_string(row->name), icaltime_from_string("20000104T090000"));

	assert_false(rule_each(schedule->rule, 0, INT64_MAX, keep, &times));
	for (size_t i = 0; i < times.count; i++) {
		struct times sought = { .wanted = 1 };

		assert_string_equal(icaltime_as_ical_string(ical_time_of(times.at_us[i], false)),
			icaltime_as_ical_string(icalrecur_iterator_next(theirs)));
		rule_each(schedule->rule, i ? times.at_us[i - 1] + 1 : 0, INT64_MAX, keep, &sought);
		assert_int_equal(sought.at_us[0], times.at_us[i]);
	}
	icalrecur_iterator_free(theirs);
	resource_release(&schedule->resource);
}

static const struct row refused[] = {
	{ "FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30", .want = "never matches" },
	{ "FREQ=HOURLY;INTERVAL=2;BYHOUR=4", .want = "never matches" },
	{ "FREQ=DAILY;UNTIL=20200101", .want = "never matches" },
	{ "FREQ=SECONDLY", .want = "too often" },
	{ "FREQ=MINUTELY;INTERVAL=4", .want = "too often" },
	{ "FREQ=HOURLY;BYMINUTE=1,2,3,4;BYSECOND=1,2,3,4", .want = "too often" },
	{ "FREQ=DAILY;INTERVAL=70000", .want = "1 to 10000" },
	{ "FREQ=DAILY;UNTIL=20271345", .want = "a real date" },
	{ "FREQ=WEEKLY;BYDAY=2MO", .want = "FREQ=MONTHLY" },
	{ "every day", .want = "repeat is \"every day\". Use an RFC 5545 rule" },
};

static void refuses(void **state)
{
	const struct row *row = *state;
	struct error err;

	assert_null(repeating("2027-03-01T09:00", row->name, &err));
	assert_contains(err.message, row->want);
}

int main(void)
{
	TEST_ROWS(lists_times, rows);
	TEST_ROWS(agrees_with_libical, sound);
	TEST_ROWS(refuses, refused);
	return tests_run();
}
