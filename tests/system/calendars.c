#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/import/ical_time.h"
#include "server/time/tzdata.h"
#include "tests/system/client.h"

#define CALENDAR(body) "BEGIN:VCALENDAR\r\nVERSION:2.0\r\n" body "END:VCALENDAR\r\n"
#define EVENT(uid, lines) "BEGIN:VEVENT\r\nUID:" uid "\r\n" lines "END:VEVENT\r\n"
#define HEADER "name,playlist,start,end,repeat,priority\n"
#define AGENDA "/walls/w/agenda?from=2027-03-01&to=2027-04-15"

static void set_up(void)
{
	rig_start();
	call("PUT", "/playlists/day", "{'items': []}");
	call("PUT", "/playlists/caf%C3%A9", "{'items': []}");
	call("PUT", path_of("/playlists/%s", "ไทย, 2"), "{'items': []}");
	call("PUT", "/walls/w",
		"{'width': 8, 'height': 8, 'timezone': 'Europe/Berlin', 'latitude': 52.5, 'longitude': 13.4}");
}

static const struct reply *import(const char *query, const char *text)
{
	char path[100];

	snprintf(path, sizeof path, "/schedules/import?wall=w%s", query ? query : "");
	return request_bytes("POST", path, (struct bytes){ (const uint8_t *)text, strlen(text) });
}

/* clang-format off */
static const struct row {
	const char *name, *file;
	const char *want; /* the occurrences, or part of the refusal */
	const char *query;
} accepted[] = {
	{ "Google: excepted, moved and cancelled occurrences", CALENDAR(
		EVENT("1", "RECURRENCE-ID;TZID=Europe/Berlin:20270328T090000\r\nSUMMARY:day\r\n"
			"DTSTART:20270328T120000Z\r\nDTEND:20270328T130000Z\r\n")
		EVENT("1", "DTSTART;TZID=Europe/Berlin:20270325T090000\r\nDTEND;TZID=Europe/Berlin:20270325T100000\r\n"
			"RRULE:FREQ=DAILY;UNTIL=20270330T070000Z\r\nEXDATE:20270325T080000Z,2027\r\n 0326T080000Z\r\n"
			"LOCATION:\r\nSUMMARY:day\r\n")
		EVENT("1", "RECURRENCE-ID:20270329T070000Z\r\nSTATUS:CANCELLED\r\n")),
		.want = "[{'start': '2027-03-27T08:00:00Z'}, {'start': '2027-03-30T07:00:00Z'},"
			"{'schedule': 'day (2)', 'local_start': '2027-03-28T14:00'}]" },
	{ "Outlook: a Windows zone that changes on another day", CALENDAR(
		EVENT("1", "DTSTART;TZID=\"Eastern Standard Time\":20270313T090000\r\nDURATION:PT1H\r\n"
			"RRULE:FREQ=DAILY;COUNT=3\r\nSUMMARY;LANGUAGE=en-us:day\r\n")
		EVENT("1", "RECURRENCE-ID;TZID=Eastern Standard Time:20270315T000000\r\n"
			"DTSTART;TZID=Eastern Standard Time:20270315T110000\r\nDURATION:PT1H\r\n")),
		.want = "[{'local_start': '2027-03-13T15:00'}, {'local_start': '2027-03-14T14:00'},"
			"{'local_start': '2027-03-15T16:00', 'playlist': 'day'}]" },
	{ "Outlook: a made-up zone", CALENDAR(
		"BEGIN:VTIMEZONE\r\nTZID:Customized Time Zone\r\n"
		"BEGIN:STANDARD\r\nDTSTART:16010101T030000\r\nTZOFFSETFROM:+0200\r\nTZOFFSETTO:+0100\r\n"
		"RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=10\r\nEND:STANDARD\r\n"
		"BEGIN:DAYLIGHT\r\nDTSTART:16010101T020000\r\nTZOFFSETFROM:+0100\r\nTZOFFSETTO:+0200\r\n"
		"RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=3\r\nEND:DAYLIGHT\r\nEND:VTIMEZONE\r\n"
		EVENT("1", "DTSTART;TZID=Customized Time Zone:20270401T090000\r\nDURATION:PT1H\r\nSUMMARY:day\r\n")),
		.want = "[{'start': '2027-04-01T07:00:00Z'}]" },
	{ "Outlook: made-up zones that are not the wall's", CALENDAR(
		"BEGIN:VTIMEZONE\r\nTZID:tzone://Microsoft/Custom\r\n"
		"BEGIN:STANDARD\r\nDTSTART:16010101T020000\r\nTZOFFSETFROM:-0700\r\nTZOFFSETTO:-0800\r\n"
		"RRULE:FREQ=YEARLY;INTERVAL=1;BYDAY=1SU;BYMONTH=11\r\nEND:STANDARD\r\n"
		"BEGIN:DAYLIGHT\r\nDTSTART:16010101T020000\r\nTZOFFSETFROM:-0800\r\nTZOFFSETTO:-0700\r\n"
		"RRULE:FREQ=YEARLY;INTERVAL=1;BYDAY=2SU;BYMONTH=3\r\nEND:DAYLIGHT\r\nEND:VTIMEZONE\r\n"
		"BEGIN:VTIMEZONE\r\nTZID:tzone://Microsoft/Utc\r\nBEGIN:STANDARD\r\nDTSTART:16010101T000000\r\n"
		"TZOFFSETFROM:+0000\r\nTZOFFSETTO:+0000\r\nEND:STANDARD\r\nEND:VTIMEZONE\r\n"
		EVENT("1", "DTSTART;TZID=\"tzone://Microsoft/Custom\":20270313T090000\r\nDURATION:PT1H\r\n"
			"RRULE:FREQ=DAILY;COUNT=2\r\nSUMMARY:day\r\n")
		EVENT("2", "DTSTART;TZID=\"tzone://Microsoft/Utc\":20270401T090000\r\nDURATION:PT1H\r\nSUMMARY:day\r\n")),
		.want = "[{'start': '2027-03-13T17:00:00Z'}, {'start': '2027-03-14T16:00:00Z'},"
			"{'start': '2027-04-01T09:00:00Z'}]" },
	{ "an RDATE that repeats the start", CALENDAR(
		EVENT("1", "DTSTART:20270301\r\nRDATE;VALUE=DATE:20270301,20270305\r\nSUMMARY:day\r\n")),
		.want = "[{'local_start': '2027-03-01T00:00'}, {'local_start': '2027-03-05T00:00'}]" },
	{ "all day, and a fold inside a character", CALENDAR(
		EVENT("1", "DTSTART;VALUE=DATE:20270328\r\nRDATE;VALUE=DATE:20270401\r\n"
			"SUMMARY:\xe0\xb9\r\n \x84ทย\\, 2\r\n")),
		.want = "[{'playlist': 'ไทย, 2', 'start': '2027-03-27T23:00:00Z', 'end': '2027-03-28T22:00:00Z'},"
			"{'local_start': '2027-04-01T00:00', 'local_end': '2027-04-02T00:00'}]" },
	{ "CSV from a German spreadsheet",
		"\xef\xbb\xbfName;Playlist;Start;End;Repeat;Priority\r\n"
		"a;day;01.04.2027 22:00;02.04.2027 06:00;\"FREQ=DAILY;COUNT=2\";3\r\n;;;;;\r\n",
		"[{'schedule': 'a', 'priority': 3, 'local_start': '2027-04-01T22:00'}, {}]", "&date_order=dmy" },
	{ "an accent saved apart from its letter", HEADER "a,cafe\u0301,2027-03-01,2027-03-02\n",
		.want = "[{'playlist': 'caf\u00e9'}]" },
}, refused[] = {
	{ "an unknown playlist", HEADER "a,day,2027-03-01,2027-03-02\nb,nite,2027-03-01,2027-03-02\n",
		.want = "Line 3: There is no playlist \"nite\"" },
	{ "an ambiguous date", HEADER "a,day,01/03/2027,02/03/2027\n", .want = "day-first or month-first" },
	{ "one name twice", HEADER "a,day,2027-03-01,2027-03-02\na,day,2027-03-05,2027-03-06\n",
		.want = "Line 2 and Line 3" },
	{ "an end before the start", HEADER "a,day,2027-03-01 22:00,2027-03-01 06:00\n",
		.want = "the next day's date" },
	{ "a calendar cut short", "BEGIN:VCALENDAR\r\nBEGIN:VEVENT\r\n", .want = "cut short" },
	{ "a broken rule", CALENDAR(EVENT("1", "DTSTART:20270301\r\nRRULE:FREQ=OFTEN\r\nSUMMARY:day\r\n")),
		.want = "RRULE" },
	{ "a broken exception", CALENDAR(EVENT("1", "DTSTART:20270301\r\nEXDATE:soon\r\nSUMMARY:day\r\n")),
		.want = "EXDATE" },
	{ "no title", CALENDAR(EVENT("1", "DTSTART:20270301\r\nSUMMARY:\r\n")), .want = "no title" },
	{ "an unknown zone", CALENDAR(EVENT("1", "DTSTART;TZID=Mars:20270301T090000\r\nSUMMARY:day\r\n")),
		.want = "TZID is \"Mars\"" },
};
/* clang-format on */

static void imports(void **state)
{
	const struct row *row = *state;

	set_up();

	const struct reply *reply = import(row->query, row->file);

	if (reply->status != 200)
		fail_now("%s", reply->detail);
	assert_json_has(
		import(row->query, row->file)->json, "{'created': 0, 'updated': 0, 'removed': 0}");
	assert_json_has(
		json_object_get(
			call("GET", "/walls/w/occurrences?from=2027-03-01&to=2027-05-01", NULL),
			"items"),
		row->want);
}

static void refuses(void **state)
{
	const struct row *row = *state;

	set_up();
	assert_contains(import(row->query, row->file)->detail, row->want);
	assert_json_has(call("GET", "/schedules", NULL), "{'items': []}");
}

static void a_later_file_replaces_the_whole_series(void **state)
{
	set_up();
	import(NULL, accepted[0].file);
	assert_json_has(
		import(NULL, CALENDAR(EVENT("1", "DTSTART;VALUE=DATE:20270328\r\nSUMMARY:day\r\n")))
			->json,
		"{'created': 0, 'updated': 1, 'removed': 1, 'schedules': ['day']}");
}

static void one_occurrence_amends_an_earlier_import(void **state)
{
	const char *moved = CALENDAR(EVENT("1",
		"RECURRENCE-ID:20270327T080000Z\r\nDTSTART:20270327T120000Z\r\nDURATION:PT1H\r\n"));

	set_up();
	import(NULL, accepted[0].file);
	call("PATCH", "/schedules/day", "{'priority': 7}");
	assert_json_has(import(NULL, moved)->json, "{'created': 1, 'updated': 1, 'removed': 0}");
	assert_json_has(import(NULL, moved)->json, "{'unchanged': 2}");
	assert_json_has(call("GET", "/walls/w/occurrences?from=2027-03-25", NULL),
		"{'items': [{'start': '2027-03-30T07:00:00Z', 'priority': 7},"
		"{'start': '2027-03-28T12:00:00Z'}, {'start': '2027-03-27T12:00:00Z'}]}");
	import(NULL,
		CALENDAR("METHOD:CANCEL\r\n" EVENT("1", "RECURRENCE-ID:20270330T070000Z\r\n")));
	assert_json_has(call("GET", "/walls/w/occurrences?from=2027-03-29", NULL), "{'items': []}");
}

static void midnight_utc_names_a_day_of_an_all_day_series(void **state)
{
	set_up();
	call("PATCH", "/walls/w", "{'timezone': 'America/New_York'}");
	import(NULL,
		CALENDAR(EVENT("1",
			"DTSTART;VALUE=DATE:20270301\r\nSUMMARY:day\r\nEXDATE:20270302T000000Z\r\n"
			"RRULE:FREQ=DAILY;UNTIL=20270303T000000Z;WKST=SU\r\n")));
	assert_json_has(call("GET", "/walls/w/occurrences?from=2027-03-01", NULL),
		"{'items': [{'local_start': '2027-03-01T00:00'}, {'local_start': '2027-03-03T00:00'}]}");
}

static const struct timezone_row {
	const char *name, *want;
} timezones[] = {
	{ "Europe/Berlin", "RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=10" },
	{ "America/New_York", "RRULE:FREQ=YEARLY;BYDAY=2SU;BYMONTH=3" },
	{ "Australia/Lord_Howe", "RRULE:FREQ=YEARLY;BYDAY=1SU;BYMONTH=4" },
	{ "America/Santiago", "TZOFFSETTO:-0300" },
	{ "Africa/Casablanca", "TZOFFSETTO:+0000" },
	{ "Asia/Tehran", "TZOFFSETTO:+0430" },
	{ "Asia/Bangkok", "TZOFFSETTO:+0700" },
};

/* libical stands for a program that goes by the definition, and not by the name. */
static void an_export_defines_its_timezone(void **state)
{
	const struct timezone_row *row = *state;
	char patch[100];

	set_up();
	snprintf(patch, sizeof patch, "{'timezone': '%s'}", row->name);
	call("PATCH", "/walls/w", patch);
	import(NULL, HEADER "a,day,2005-01-02,2005-01-03\n");

	struct bytes file = request("GET", "/walls/w/schedules.ics", NULL)->body;
	char *text = xasprintf("%.*s", (int)file.size, (const char *)file.data);
	icalcomponent *calendar = icalparser_parse_string(text);
	icaltimezone *defined = icalcomponent_get_timezone(calendar, row->name);
	struct time_zone *tz = tzdata_load_stored(row->name);

	assert_contains(text, row->want);
	/* Backwards, so that libical expands the rules only once. */
	for (int64_t at_us = date_to_day((struct date){ 2040, 1, 1 }) * US_PER_DAY;
		at_us > date_to_day((struct date){ 2005, 1, 2 }) * US_PER_DAY;
		at_us -= 7 * US_PER_HOUR) {
		struct icaltimetype time = ical_time_of(at_us, false);

		assert_int_equal(
			icaltimezone_get_utc_offset_of_utc_time(defined, &time, NULL) * US_PER_S,
			timezone_offset_us(tz, at_us));
	}
	timezone_destroy(tz);
	icalcomponent_free(calendar);
	free(text);
}

static void an_export_imports_back(void **state)
{
	const char *const schedules[][2] = {
		{ "dusk; 100%, \"ไทย\" \\n",
			"{'wall': 'w', 'brightness': 0, 'start': '2027-03-01Tsunset+00:20', 'end': "
			"'2027-03-02Tsunrise', 'repeat': 'FREQ=DAILY;UNTIL=20270401', 'except': ['2027-03-05']}" },
		{ "rest",
			"{'wall': 'w', 'off': true, 'priority': 2, 'start': '2027-03-01', 'end': "
			"'2027-03-02', 'repeat': 'FREQ=WEEKLY;BYDAY=SU;UNTIL=20270404', 'except': ['2027-03-14']}" },
		{ "abroad",
			"{'wall': 'w', 'playlist': 'ไทย, 2', 'timezone': 'America/New_York', 'start': "
			"'2027-03-01T09:00', 'end': '2027-03-01T10:00', 'repeat': 'FREQ=DAILY'}" },
	};

	set_up();
	for (size_t i = 0; i < ARRAY_LEN(schedules); i++)
		call("PUT", path_of("/schedules/%s", schedules[i][0]), schedules[i][1]);

	json_t *agenda = call("GET", AGENDA, NULL);
	struct bytes file = request("GET", "/walls/w/schedules.ics", NULL)->body;

	assert_json_has(
		request_bytes("POST", "/schedules/import?wall=w", file)->json, "{'created': 0}");
	for (size_t i = 0; i < ARRAY_LEN(schedules); i++)
		call("DELETE", path_of("/schedules/%s", schedules[i][0]), NULL);
	assert_json_has(
		request_bytes("POST", "/schedules/import?wall=w", file)->json, "{'created': 3}");
	assert_true(json_equal(call("GET", AGENDA, NULL), agenda));
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST_ROWS(imports, accepted);
	TEST_ROWS(refuses, refused);
	TEST(a_later_file_replaces_the_whole_series);
	TEST(one_occurrence_amends_an_earlier_import);
	TEST(midnight_utc_names_a_day_of_an_all_day_series);
	TEST_ROWS(an_export_defines_its_timezone, timezones);
	TEST(an_export_imports_back);
	return tests_run();
}
