/* Reads schedules from an iCalendar or CSV file. */
#pragma once

#include "server/import/dates.h"
#include "server/schedule/timetable.h"

struct schedule_file {
	struct bytes bytes;
	const char *charset; /* may be NULL */
	enum date_order date_order;

	/* Of the wall that it is for. */
	const char *timezone;
	const struct time_zone *tz;
	const struct timetable *timetable;
	int64_t now_us;
};

/*
 * Appends entries for series_merge() to the array. Gives a new object that says how the file was
 * read, or NULL with err set.
 */
json_t *schedules_read(const struct schedule_file *file, json_t *entries, struct error *err);
