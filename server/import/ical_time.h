/* Times in an iCalendar file, and the zones that its TZIDs stand for. */
#pragma once

#include <libical/ical.h>

#include "server/import/schedules.h"

struct file_timezone {
	char *tzid, *name; /* as the file calls it, and as IANA does */
	struct time_zone *tz;
	struct file_timezone *next;
};

/* Starts as { file }. */
struct file_timezones {
	const struct schedule_file *file;
	struct file_timezone *first;
};

/* A date, or a floating time, is in the wall's zone. */
struct stamp {
	struct moment moment;
	const char *timezone;
	const struct time_zone *tz;
};

/* `time` is the property's value, or part of it. The stamp lasts as long as the zones. */
bool stamp_read(struct file_timezones *timezones, icalproperty *property, struct icaltimetype time,
	struct stamp *stamp, struct error *err);
void file_timezones_clear(struct file_timezones *timezones);

int64_t stamp_instant_us(struct stamp stamp);
/* The same time on the clocks of `frame`. A date stays as it is. */
struct moment stamp_in(struct stamp stamp, struct stamp frame);

/* A floating time, or a date. */
struct icaltimetype ical_time_of(int64_t local_us, bool is_date);
