/* Users' files: tables, calendars and their dates, and what we read of pictures ourselves. */
#include "proto/os/clock.h"
#include "server/import/messages.h"
#include "server/import/schedules.h"
#include "server/media/exif.h"
#include "server/media/format.h"
#include "server/schedule/series.h"
#include "server/time/tzdata.h"
#include "tests/fuzz/fuzz.h"

#define EXIF "II*\0\x08\0\0\0\1\0\x12\1\3\0\1\0\0\0\6\0\0\0"
#define EVENT(lines) \
	"BEGIN:VCALENDAR\r\nVERSION:2.0\r\nBEGIN:VEVENT\r\nUID:a\r\nSUMMARY:day\r\n" lines \
	"END:VEVENT\r\nEND:VCALENDAR\r\n"

static const struct timetable *a_timetable(void)
{
	static struct timetable *timetable;
	static struct show *show;
	struct error err;

	if (timetable)
		return timetable;

	json_t *wall = json_pack("{ss s{sisisisi}}", "timezone", "Europe/Berlin", "grid", "columns",
		1, "rows", 1, "panel_width", 8, "panel_height", 8);

	show = show_draft(NULL);
	require(show_put(show, resource_create(KIND_WALL, "w", wall, &err)));
	timetable = timetable_create(show, show_wall_at(show, 0), tzdata_load_stored);
	json_decref(wall);
	return timetable;
}

static void read_messages(struct bytes input)
{
	struct error err = { 0 };
	struct table *table = table_read(input, NULL, &messages_form, &err);

	if (!explained(table, &err))
		return;

	json_t *items = messages_read(table, &err);

	if (explained(items, &err))
		require(json_array_size(items) == table_row_count(table));
	json_decref(items);
	json_decref(table_describe(table));
	table_destroy(table);
}

static void sow_wide_messages(void)
{
	SOW(0xff, 0xfe, 't', 0, 'e', 0, 'x', 0, 't', 0, '\n', 0, 0x2a, 0x0e);
}

static void read_schedules(struct bytes input)
{
	struct schedule_file file = {
		.bytes = input,
		.timezone = "Europe/Berlin",
		.tz = timetable_site(a_timetable(), NULL).tz,
		.timetable = a_timetable(),
		.now_us = 1800000000 * US_PER_S,
	};
	struct show *draft = show_draft(NULL);
	struct error err = { 0 };
	json_t *entries = json_array(), *reading = schedules_read(&file, entries, &err);
	json_t *report = reading ? series_merge(draft, "w", entries, &err) : NULL;

	explained(report, &err);
	json_decref(report);
	json_decref(reading);
	json_decref(entries);
	show_destroy(draft);
}

static void read_date(const char *text)
{
	struct moment moment;

	for (int order = ORDER_UNKNOWN; order <= ORDER_YMD; order++)
		dates_read(text, order, timetable_site(a_timetable(), NULL).tz, &moment);
}

static void read_picture(struct bytes input)
{
	int fd = file_of(input);
	int orientations[] = { exif_orientation(input), exif_orientation_of_png(fd) };
	struct error err = { 0 };

	for (size_t i = 0; i < ARRAY_LEN(orientations); i++)
		require(orientations[i] >= 1 && orientations[i] <= 8);
	explained(format_detect(fd, &err), &err);
}

static void sow_pictures(void)
{
	SOW_TEXT("Exif\0\0" EXIF);
	SOW_TEXT("\x89PNG\r\n\x1a\n\0\0\0\x16"
		 "eXIf" EXIF "sum.\0\0\0\0IENDsum.");
	SOW_TEXT("RIFF\x20\0\0\0WEBPVP8X\x0a\0\0\0\2\0\0\0\0\0\0\0\0\0");
	SOW_TEXT("\0\0\0\x14"
		 "ftypisom\0\0\0\0mp41");
}

const struct subject subjects[] = {
	{ "messages", read_messages,
		SEEDS("Fresh bread\r\nสวัสดี\n", "\xca\xc7\xd1\xca\xb4\xd5\n",
			"sep=;\nText;Color;Speed;Effect;Duration ms\n\"a \"\"b\"\"\";red;๓,๕;left;1000\n"),
		sow_wide_messages },
	{ "schedules", read_schedules,
		SEEDS("name,playlist,start,end,repeat,priority\n"
		      "a,day,27/03/2027 22:00,2027-03-28T06:00,FREQ=DAILY,1\n",
			EVENT("DTSTART;TZID=W. Europe Standard Time:20270327T220000\r\n"
			      "DURATION:PT8H\r\nRRULE:FREQ=DAILY;UNTIL=20270501T000000Z\r\n"
			      "EXDATE:20270329T200000Z\r\nRDATE:20270601T100000\r\n"),
			EVENT("DTSTART;VALUE=DATE:20270327\r\nDTEND;VALUE=DATE:20270329\r\n"
			      "RECURRENCE-ID:20270327T000000Z\r\nX-LAMPWALL-FIELDS:%7B%7D\r\n"),
			EVENT("DTSTART;TZID=Ours:20270327T220000\r\nDURATION:PT1H\r\nEND:VEVENT\r\n"
			      "BEGIN:VTIMEZONE\r\nTZID:Ours\r\nBEGIN:STANDARD\r\n"
			      "DTSTART:19700101T000000\r\nTZOFFSETFROM:+0700\r\nTZOFFSETTO:+0700\r\n"
			      "END:STANDARD\r\nEND:VTIMEZONE\r\nBEGIN:VEVENT\r\nUID:b\r\n"
			      "STATUS:CANCELLED\r\n")) },
	{ "date", .read_text = read_date,
		SEEDS("27/03/2570 22.00", "3/27/27 10:00:05 PM", "27 Mar 2027", "46473.5",
			"2027-03-27T22:00+07:00", "۱۴۰۶/۰۱/۰۷", "2027-03-27 sunset-30") },
	{ "picture", read_picture, .make_seeds = sow_pictures },
	{ 0 },
};
