/* VTIMEZONE components, which spell out a zone for programs that do not know its name. */
#pragma once

#include <libical/ical.h>

#include "server/time/timezone.h"

/* Defines the zone for the instants from `from_us` to `to_us`. The caller owns the result. */
icalcomponent *ical_timezone_define(
	const char *name, const struct time_zone *tz, int64_t from_us, int64_t to_us);

/*
 * The IANA name of a zone whose clocks agree with the definition for a year from `from_us`:
 * `likely` if it does. The caller frees it. NULL if there is none.
 */
char *ical_timezone_match(icaltimezone *defined, const char *likely, int64_t from_us);
