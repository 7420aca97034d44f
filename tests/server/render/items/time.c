/* Words that follow the time: clocks, countdowns and variables. */
#include "tests/server/render/items/rehearsal.h"

#include <stdlib.h>

#include "server/items/timetext.h"
#include "server/time/instant.h"
#include "server/time/tzdata.h"
#include "server/values/variable.h"

static const struct reading {
	const char *name;
	struct clock_item clock;
	const char *at, *want, *until;
} readings[] = {
	{ "minutes", { "HH:mm", "Asia/Kathmandu", .locale = "en" }, "2027-03-28T00:00:30Z", "05:45",
		"2027-03-28T00:01Z" },
	{ "seconds", { "h:mm:ss a", "UTC", .locale = "en" }, "2027-03-28T13:02:03.5Z", "1:02:03 PM",
		"2027-03-28T13:02:04Z" },
	{ "hours off the half", { "H 'o''clock'", "Asia/Kolkata", .locale = "en" },
		"2027-03-28T00:00Z", "5 o'clock", "2027-03-28T00:30Z" },
	{ "Thai", { "EEEE d MMMM G y", "Asia/Bangkok", .locale = "th" }, "2026-12-31T17:00Z",
		"วันศุกร์ 1 มกราคม พ.ศ. 2570", "2027-01-01T17:00Z" },
	{ "Thai digits", { "y", "UTC", "en_GB", CALENDAR_BUDDHIST, .digits = DIGITS_THAI },
		"2027-03-28T00:00Z", "๒๕๗๐", "2027-03-29T00:00Z" },
	{ "Thai with the Western year", { "y", "UTC", "th-TH", .calendar = CALENDAR_GREGORIAN },
		"2027-03-28T00:00Z", "2027", "2027-03-29T00:00Z" },
	{ "Nowruz", { "EEEE d MMMM y", "Asia/Tehran", .locale = "fa" }, "2027-03-20T20:30Z",
		"یکشنبه ۱ فروردین ۱۴۰۶", "2027-03-21T20:30Z" },
	{ "a Persian leap day", { "yyyy/MM/dd", "UTC", "en", .calendar = CALENDAR_PERSIAN },
		"2025-03-20T00:00Z", "1403/12/30", "2025-03-21T00:00Z" },
	{ "rules newer than ICU's", { "HH:mm xxx", "Asia/Almaty", .locale = "en" },
		"2027-03-28T00:00Z", "05:00 +05:00", "2027-03-28T00:01Z" },
	{ "the night that clocks change", { "d xxx", "Europe/Berlin", .locale = "en" },
		"2027-03-28T00:00Z", "28 +01:00", "2027-03-28T01:00Z" },
};

static void check_reading(void **state)
{
	const struct reading *row = *state;
	struct error err;
	struct time_zone *tz = tzdata_load(row->clock.timezone, &err);
	struct dial *dial = dial_create(&row->clock, &err);
	char text[TIMETEXT_SIZE];
	int64_t at_us = 0, until_us = 0;

	assert_ok(tz && dial && timetext_check_clock(row->clock.format, &err), &err);
	assert_true(instant_parse(row->at, &at_us) && instant_parse(row->until, &until_us));
	assert_int_equal(dial_read(dial, tz, at_us, text), until_us);
	assert_string_equal(text, row->want);
	dial_destroy(dial);
	timezone_destroy(tz);
}

static const struct count {
	const char *name;
	struct countdown_item countdown;
	int64_t left_ms;
	const char *want;
	int64_t holds_ms; /* 0: for ever */
} counts[] = {
	{ "the last second", { 0 }, 1, "0:01", 1 },
	{ "a whole second", { 0 }, 60000, "1:00", 1000 },
	{ "just under an hour", { 0 }, 3599001, "1:00:00", 1 },
	{ "days", { 0 }, 90061000, "1d 01:01:01", 1000 },
	{ "the largest unit takes the rest", { .format = "mm:ss" }, 7265000, "121:05", 1000 },
	{ "days alone", { .format = "d 'days' วัน", .digits = DIGITS_THAI }, 86400005, "๒ days วัน",
		5 },
	{ "past its end", { .format = "HH:mm" }, -5000, "00:00", 0 },
	{ "words at the end", { .done = "Go!" }, 0, "Go!", 0 },
};

static void check_count(void **state)
{
	const struct count *row = *state;
	char text[TIMETEXT_SIZE];

	assert_int_equal(timetext_countdown(&row->countdown, row->left_ms * US_PER_MS, text),
		row->holds_ms ? row->holds_ms * US_PER_MS : INT64_MAX);
	assert_string_equal(text, row->want);
}

static const struct expansion {
	const char *name, *text;
	int64_t at_s;
	const char *want;
	int64_t until_s; /* 0: for ever */
} expansions[] = {
	{ "a value", "No. {{queue}}, {{ queue }}", 0, "No. 42, 42", 0 },
	{ "unset", "[{{nobody}}{{nobody|none yet}}]", 0, "[none yet]", 0 },
	{ "before its expiry", "{{คิว|closed}}", 9, "{{queue}} %s", 10 },
	{ "at its expiry", "{{คิว|closed}}", 10, "closed", 0 },
	{ "other braces", "{a} {{}} {{{queue}}} {{queue", 0, "{a} {{}} {42} {{queue", 0 },
};

static void check_expansion(void **state)
{
	const struct expansion *row = *state;
	struct show *show = show_draft(NULL);
	int64_t until_us = INT64_MAX;

	show_add(show, KIND_VARIABLE, "queue", "{'value': '42'}");
	show_add(show, KIND_VARIABLE, "คิว",
		"{'value': '{{queue}} %s', 'expires': '1970-01-01T00:00:10Z'}");

	char *text = variables_expand(show, row->text, row->at_s * US_PER_S, &until_us);

	assert_string_equal(text, row->want);
	assert_int_equal(until_us, row->until_s ? row->until_s * US_PER_S : INT64_MAX);
	free(text);
	show_destroy(show);
}

static const struct likeness {
	const char *name, *item, *text;
	int64_t next_ms;
} likenesses[] = {
	{ "the wall's time zone", ITEMS("{'type': 'clock', 'duration_ms': 900000}"),
		ITEMS("{'type': 'text', 'effect': 'still', 'text': '07:00'}"), 60000 },
	{ "another time zone",
		ITEMS("{'type': 'clock', 'timezone': 'Asia/Tehran', 'format': 'H:mm:ss'}"),
		ITEMS("{'type': 'text', 'effect': 'still', 'text': '3:30:01'}"), 2000 },
	{ "a timer", ITEMS("{'type': 'countdown', 'duration_ms': 90000}"),
		ITEMS("{'type': 'text', 'effect': 'still', 'text': '1:29'}"), 2000 },
};

static void check_likeness(void **state)
{
	const struct likeness *row = *state;

	rehearsal_start(128, 16);
	rehearsal_put(0, "main", row->item);

	struct image *got = image_clone(rehearsal_draw(1500));

	assert_int_equal(rehearsal.paint.next_us, REHEARSAL_START_US + row->next_ms * US_PER_MS);
	rehearsal_put(0, "main", row->text);
	assert_images_equal(got, rehearsal_draw(0));
	image_destroy(got);
}

int main(void)
{
	tests_set_teardown(rehearsal_teardown);
	TEST_ROWS(check_reading, readings);
	TEST_ROWS(check_count, counts);
	TEST_ROWS(check_expansion, expansions);
	TEST_ROWS(check_likeness, likenesses);
	return tests_run();
}
