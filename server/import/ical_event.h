/* One VEVENT, as entries for series_merge(). */
#pragma once

#include "server/import/ical_time.h"

struct calendar {
	struct file_timezones timezones;
	json_t *entries;
	json_t *series; /* the entries of whole series, by UID */
	struct error *err;
};

/* An event with a RECURRENCE-ID must come after its series. */
bool ical_event_read(struct calendar *calendar, icalcomponent *event);
