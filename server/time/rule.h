/*
 * An RFC 5545 recurrence rule, in local time. libical reads it. Its iterator is not used: in 3.0 it
 * ignores BYSETPOS on weeks, finds no BYMONTHDAY=-1 among days, loses an HOURLY interval's phase on
 * seeking, and takes half a second to give up. Here any range costs only its own length.
 */
#pragma once

#include "server/resource/resource.h"
#include "server/time/date.h"

#define RULE_MAX_PER_DAY 288
#define RULE_MAX_COUNT 10000
#define RULE_MAX_INTERVAL 10000

enum frequency {
	SECONDLY,
	MINUTELY,
	HOURLY,
	DAILY,
	WEEKLY,
	MONTHLY,
	YEARLY,
};

/* An empty list allows everything. Negative numbers count from the end. */
struct numbers {
	int *at;
	size_t count;
};

struct rule {
	enum frequency frequency;
	int interval, week_start;
	int64_t start_us, first_us; /* as given, and the first that matches */
	int64_t last_us;            /* from COUNT or a local UNTIL; otherwise INT64_MAX */
	int64_t until_instant_us;   /* an UNTIL in UTC, for the caller to apply; or INT64_MAX */
	struct numbers months, weeks, year_days, month_days, hours, minutes, seconds, positions;
	struct numbers weekdays, ordinals; /* side by side; ordinal 0 is every such weekday */
	struct numbers times_s;            /* in order, from the start of a day, hour or minute */
};

/*
 * Reads `text`, a rule that runs from `start_us`, into memory that the resource owns. Refuses one
 * that never matches or repeats too often, with a message that is a remedy.
 */
const struct rule *rule_parse(
	struct resource *owner, const char *text, int64_t start_us, struct error *err);

/* The length of a period, for frequencies up to DAILY. */
int64_t rule_unit_us(enum frequency frequency);

/* False stops the walk, which then gives false. */
typedef bool rule_visitor(int64_t local_us, void *context);
/* Visits, in order, the times from `from_us` up to but not including `to_us`. */
bool rule_each(const struct rule *rule, int64_t from_us, int64_t to_us, rule_visitor *visit,
	void *context);
