/* This machine's time zone database. */
#pragma once

#include <jansson.h>

#include "proto/base/error.h"
#include "server/time/timezone.h"

/* By an IANA name, old or current. The caller owns the result. On failure: NULL, with err set. */
struct time_zone *tzdata_load(const char *name, struct error *err);
/* The same for a name that was good when it was saved. One that has gone is logged, and missing. */
NEVER_NULL struct time_zone *tzdata_load_stored(const char *name);
bool tzdata_check(const char *name, struct error *err);
/* An object with today's name for each place, and UTC. Each value lists its other names. */
json_t *tzdata_names(void);
/*
 * The IANA name for a calendar's TZID: itself, a Windows name, or one behind a vendor's prefix.
 * The caller frees it. NULL if there is none.
 */
char *tzdata_identify(const char *tzid);

typedef bool timezone_test(const struct time_zone *tz, void *context);
/*
 * The name of the first zone to pass, among `likely`, UTC and those that stand for Windows' zones.
 * The caller frees it. NULL if none does.
 */
char *tzdata_search(const char *likely, timezone_test *test, void *context);
