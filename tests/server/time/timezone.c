#include <stdlib.h>
#include <time.h>

#include "server/time/instant.h"
#include "server/time/sun.h"
#include "server/time/tzdata.h"
#include "tests/support/test.h"

static int64_t instant(const char *text)
{
	int64_t at_us;

	assert_true(instant_parse(text, &at_us));
	return at_us;
}

static const struct timezone_row {
	const char *name;
} timezones[] = { { "America/New_York" }, { "Australia/Lord_Howe" }, { "Pacific/Apia" },
	{ "Africa/Casablanca" }, { "Asia/Tehran" }, { "Asia/Kathmandu" }, { "Europe/Dublin" },
	{ "America/Nuuk" }, { "America/Santiago" }, { "Asia/Jerusalem" }, { "Antarctica/Troll" },
	{ "Pacific/Chatham" }, { "UTC" } };

static void agrees_with_libc(void **state)
{
	const struct timezone_row *row = *state;
	struct error err;
	struct time_zone *tz = tzdata_load(row->name, &err);

	assert_ok(tz, &err);
	setenv("TZ", row->name, 1);
	tzset();
	for (time_t at = 0; at < 4500000000; at += 23 * 3600 + 1800) {
		struct tm local;
		struct date date =
			date_of_day(floor_div(timezone_local_us(tz, at * US_PER_S), US_PER_DAY));

		localtime_r(&at, &local);
		assert_int_equal(timezone_offset_us(tz, at * US_PER_S), local.tm_gmtoff * US_PER_S);
		assert_int_equal(date.year * 10000 + date.month * 100 + date.day,
			(local.tm_year + 1900) * 10000 + (local.tm_mon + 1) * 100 + local.tm_mday);
	}
	timezone_destroy(tz);
}

static const struct local_row {
	const char *name, *tz, *local, *want;
} locals[] = {
	{ "skipped", "Europe/Berlin", "2027-03-28T02:30Z", "2027-03-28T03:30:00+02:00" },
	{ "repeated", "Europe/Berlin", "2027-10-31T02:30Z", "2027-10-31T02:30:00+02:00" },
	{ "after the repeat", "Europe/Berlin", "2027-10-31T03:00Z", "2027-10-31T03:00:00+01:00" },
	{ "half an hour", "Australia/Lord_Howe", "2027-10-03T02:15Z", "2027-10-03T02:45:00+11:00" },
	{ "a skipped day", "Pacific/Apia", "2011-12-30T12:00Z", "2011-12-31T12:00:00+14:00" },
	{ "after 2037", "America/New_York", "2040-03-11T02:00Z", "2040-03-11T03:00:00-04:00" },
	{ "a fraction", "Asia/Kathmandu", "2027-01-01 00:00:01.25 00:00",
		"2027-01-01T00:00:01.250+05:45" },
};

static void finds_instant(void **state)
{
	const struct local_row *row = *state;
	struct time_zone *tz = tzdata_load_stored(row->tz);
	int64_t at_us = timezone_instant_us(tz, instant(row->local));
	char text[INSTANT_SIZE];

	assert_string_equal(instant_format(at_us, tz, text), row->want);
	assert_int_equal(instant(row->want), at_us);
	timezone_destroy(tz);
}

static const struct sun_row {
	const char *name, *tz;
	struct place place;
	struct date date;
	const char *rise, *set;
} suns[] = {
	{ "London in June", "Europe/London", { 51.5074, -0.1278 }, { 2027, 6, 21 },
		"2027-06-21T04:43+01:00", "2027-06-21T21:21+01:00" },
	{ "New York in December", "America/New_York", { 40.7128, -74.006 }, { 2027, 12, 21 },
		"2027-12-21T07:16-05:00", "2027-12-21T16:32-05:00" },
	{ "Sydney in December", "Australia/Sydney", { -33.8688, 151.2093 }, { 2027, 12, 21 },
		"2027-12-21T05:41+11:00", "2027-12-21T20:05+11:00" },
	{ "a sunset after midnight", "Atlantic/Reykjavik", { 64.1466, -21.9426 }, { 2027, 6, 21 },
		"2027-06-21T02:55Z", "2027-06-22T00:04Z" },
};

static void finds_the_sun(void **state)
{
	const struct sun_row *row = *state;
	struct time_zone *tz = tzdata_load_stored(row->tz);
	int64_t day = date_to_day(row->date);

	assert_in_range(
		llabs(sun_rise_us(row->place, tz, day) - instant(row->rise)), 0, US_PER_MINUTE);
	assert_in_range(
		llabs(sun_set_us(row->place, tz, day) - instant(row->set)), 0, US_PER_MINUTE);
	timezone_destroy(tz);
}

static void polar_days_and_nights_have_no_seams(void **state)
{
	struct place tromso = { 69.6492, 18.9553 };
	int64_t june = date_to_day((struct date){ 2027, 6, 1 });
	int64_t december = date_to_day((struct date){ 2027, 12, 1 });

	for (int i = 0; i < 40; i++) {
		assert_int_equal(sun_set_us(tromso, NULL, june + i),
			sun_rise_us(tromso, NULL, june + i + 1));
		assert_int_equal(sun_rise_us(tromso, NULL, december + i),
			sun_set_us(tromso, NULL, december + i));
	}
}

int main(void)
{
	TEST_ROWS(agrees_with_libc, timezones);
	TEST_ROWS(finds_instant, locals);
	TEST_ROWS(finds_the_sun, suns);
	TEST(polar_days_and_nights_have_no_seams);
	return tests_run();
}
