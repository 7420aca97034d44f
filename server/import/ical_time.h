/* Times in an iCalendar file, and the zones that its TZIDs stand for. */
#pragma once

#include <libical/ical.h>

#include "server/import/schedules.h"

struct file_zone {
	char *tzid, *name; /* as the file calls it, and as IANA does */
	struct zone *zone;
	struct file_zone *next;
};

/* Starts as { file }. */
struct file_zones {
	const struct schedule_file *file;
	struct file_zone *first;
};

/* A date, or a floating time, is in the wall's zone. */
struct stamp {
	struct moment moment;
	const char *timezone;
	const struct zone *zone;
};

/* `time` is the property's value, or part of it. The stamp lasts as long as the zones. */
bool stamp_read(struct file_zones *zones, icalproperty *property, struct icaltimetype time,
	struct stamp *stamp, struct error *err);
void file_zones_clear(struct file_zones *zones);

int64_t stamp_instant_us(struct stamp stamp);
/* The same time on the clocks of `frame`. A date stays as it is. */
struct moment stamp_in(struct stamp stamp, struct stamp frame);

/* A floating time, or a date. */
struct icaltimetype ical_time_of(int64_t local_us, bool is_date);
