#include "server/import/ical_timezone.h"

#include <stdio.h>
#include <stdlib.h>

#include "server/import/ical_time.h"
#include "server/time/tzdata.h"

#define YEAR_DAYS 366
#define LAST_WEEK (-1)

struct change {
	int64_t local_us; /* on the clocks before it */
	int64_t old_us, new_us;
	int week;     /* if it recurs every year from here on, its week of the month; or 0 */
	bool implied; /* by an earlier one that recurs */
};

/* The first instant of the day after `at_us` that has another offset. There is one. */
static int64_t change_after(const struct time_zone *tz, int64_t at_us)
{
	int64_t low_us = at_us, high_us = at_us + US_PER_DAY;

	while (high_us - low_us > 1) {
		int64_t middle_us = low_us + (high_us - low_us) / 2;

		if (timezone_offset_us(tz, middle_us) == timezone_offset_us(tz, at_us))
			low_us = middle_us;
		else
			high_us = middle_us;
	}
	return high_us;
}

static struct change change_at(const struct time_zone *tz, int64_t at_us)
{
	int64_t old_us = timezone_offset_us(tz, at_us - 1);

	return (struct change){ at_us + old_us, old_us, .new_us = timezone_offset_us(tz, at_us) };
}

static struct date date_of(const struct change *change)
{
	return date_of_day(floor_div(change->local_us, US_PER_DAY));
}

static bool is_in_week(struct date date, int week)
{
	return week == LAST_WEEK ? date.day + 7 > date_month_length(date.year, date.month)
				 : (date.day + 6) / 7 == week;
}

static bool recurs_as(const struct change *change, const struct change *next, int week)
{
	struct date date = date_of(change), then = date_of(next);

	return change->old_us == next->old_us && change->new_us == next->new_us &&
		(next->local_us - change->local_us) % (7 * US_PER_DAY) == 0 &&
		date.year + 1 == then.year && date.month == then.month && is_in_week(date, week) &&
		is_in_week(then, week);
}

/* Changes go forward and back by turns, so the same one of the year before is two places back. */
static size_t first_of_run(const struct change *changes, size_t last, int week)
{
	while (last >= 2 && recurs_as(&changes[last - 2], &changes[last], week))
		last -= 2;
	return last;
}

/* Outlook follows a zone's yearly rules, and ignores changes that are only listed. */
static void find_yearly_rule(struct change *changes, size_t last)
{
	int week = (date_of(&changes[last]).day + 6) / 7;

	if (first_of_run(changes, last, LAST_WEEK) <= first_of_run(changes, last, week))
		week = LAST_WEEK;
	for (size_t first = first_of_run(changes, last, week); last > first; last -= 2) {
		changes[first].week = week;
		changes[last].implied = true;
	}
}

static icalproperty *rule_of(const struct change *change)
{
	static const char *const weekdays[] = { "SU", "MO", "TU", "WE", "TH", "FR", "SA" };
	char text[64];

	snprintf(text, sizeof text, "FREQ=YEARLY;BYDAY=%d%s;BYMONTH=%d", change->week,
		weekdays[date_weekday(floor_div(change->local_us, US_PER_DAY))],
		date_of(change).month);
	return icalproperty_new_rrule(icalrecurrencetype_from_string(text));
}

static icalcomponent *observance_of(struct change change)
{
	icalcomponent *observance = icalcomponent_vanew(
		change.new_us > change.old_us ? ICAL_XDAYLIGHT_COMPONENT : ICAL_XSTANDARD_COMPONENT,
		icalproperty_new_dtstart(ical_time_of(change.local_us, false)),
		icalproperty_new_tzoffsetfrom((int)(change.old_us / US_PER_S)),
		icalproperty_new_tzoffsetto((int)(change.new_us / US_PER_S)), NULL);

	if (change.week)
		icalcomponent_add_property(observance, rule_of(&change));
	return observance;
}

icalcomponent *ical_timezone_define(
	const char *name, const struct time_zone *tz, int64_t from_us, int64_t to_us)
{
	icalcomponent *definition =
		icalcomponent_vanew(ICAL_VTIMEZONE_COMPONENT, icalproperty_new_tzid(name), NULL);
	struct change *changes = NULL;
	size_t count = 0;

	for (int64_t at_us = from_us - YEAR_DAYS * US_PER_DAY; at_us < to_us; at_us += US_PER_DAY) {
		if (timezone_offset_us(tz, at_us) == timezone_offset_us(tz, at_us + US_PER_DAY))
			continue;
		changes = xrealloc(changes, count + 1, sizeof *changes);
		changes[count++] = change_at(tz, change_after(tz, at_us));
	}
	if (!count || changes[0].local_us - changes[0].old_us > from_us)
		icalcomponent_add_component(definition, observance_of(change_at(tz, from_us)));
	/* A zone that has given up changing its clocks has no rule to go on with. */
	if (count >= 2 && changes[count - 1].local_us > to_us - YEAR_DAYS * US_PER_DAY) {
		find_yearly_rule(changes, count - 2);
		find_yearly_rule(changes, count - 1);
	}
	for (size_t i = 0; i < count; i++)
		if (!changes[i].implied)
			icalcomponent_add_component(definition, observance_of(changes[i]));
	free(changes);
	return definition;
}

/* libical expands a zone's rules in full, so anything but a change a year could take for ever. */
static bool changes_yearly(icalcomponent *definition)
{
	for (icalcomponent *part =
			icalcomponent_get_first_component(definition, ICAL_ANY_COMPONENT);
		part; part = icalcomponent_get_next_component(definition, ICAL_ANY_COMPONENT)) {
		icalproperty *property =
			icalcomponent_get_first_property(part, ICAL_RRULE_PROPERTY);

		if (!property)
			continue;

		struct icalrecurrencetype rule = icalproperty_get_rrule(property);

		if (rule.freq != ICAL_YEARLY_RECURRENCE ||
			rule.by_hour[0] != ICAL_RECURRENCE_ARRAY_MAX ||
			rule.by_minute[0] != ICAL_RECURRENCE_ARRAY_MAX ||
			rule.by_second[0] != ICAL_RECURRENCE_ARRAY_MAX)
			return false;
	}
	return true;
}

/* A zone's offset on each day of a year. */
struct year {
	int64_t from_us;
	int64_t offsets_us[YEAR_DAYS];
};

static bool keeps_time(const struct time_zone *tz, void *context)
{
	const struct year *year = context;

	for (int day = 0; day < YEAR_DAYS; day++)
		if (timezone_offset_us(tz, year->from_us + day * US_PER_DAY) !=
			year->offsets_us[day])
			return false;
	return true;
}

char *ical_timezone_match(icaltimezone *defined, const char *likely, int64_t from_us)
{
	/* No zone changes at noon UTC, so a definition that has the hour wrong still matches. */
	struct year year = { .from_us = from_us - floor_mod(from_us, US_PER_DAY) + US_PER_DAY / 2 };

	if (!changes_yearly(icaltimezone_get_component(defined)))
		return NULL;
	for (int day = 0; day < YEAR_DAYS; day++) {
		struct icaltimetype time = ical_time_of(year.from_us + day * US_PER_DAY, false);

		year.offsets_us[day] =
			icaltimezone_get_utc_offset_of_utc_time(defined, &time, NULL) * US_PER_S;
	}
	return tzdata_search(likely, keeps_time, &year);
}
