/* iCalendar (RFC 5545) files. An event's title names its playlist. */
#pragma once

#include "server/import/schedules.h"
#include "server/schedule/timetable.h"

/* Holds what iCalendar has no place for, as percent-encoded JSON that overrides the event. */
#define ICAL_EXTRAS "X-LAMPWALL-FIELDS"

bool ical_recognise(struct bytes file);
/* As schedules_read(). */
json_t *ical_read(const struct schedule_file *file, json_t *entries, struct error *err);
/* A calendar that imports back to the same agenda. The caller frees it. */
char *ical_write(const struct timetable *timetable, int64_t now_us);
