/* Instants as RFC 3339 text. In memory they are microseconds since 1970 UTC. */
#pragma once

#include "server/resource/field.h"
#include "server/time/timezone.h"

#define INSTANT_SIZE 48
#define INSTANT_REMEDY "Use an instant such as 2027-03-28T01:30:00Z or 2027-03-28T08:30:00+07:00."

/* The seconds may be left out. A space may stand for the T, or for a + that a query has lost. */
bool instant_parse(const char *text, int64_t *at_us);
/* With the zone's offset, or Z for NULL, and a fraction only if there is one. Returns `text`. */
char *instant_format(int64_t at_us, const struct time_zone *tz, char text[INSTANT_SIZE]);
/* In UTC. */
json_t *instant_json(int64_t at_us);
/* A local time, as 2027-03-28T01:30, with seconds only if there are any. Returns `text`. */
char *local_format(int64_t local_us, char text[INSTANT_SIZE]);

/* Each steps past what it reads: 2027-03-28, and 01:30 or 01:30:15.25. */
bool instant_scan_date(const char **text, int64_t *day);
bool instant_scan_time(const char **text, int64_t *time_us);

/* Fills an int64_t. 0 stands for one that was not given, and is written as null. */
extern const struct field_type field_instant;
