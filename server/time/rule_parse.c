#include <libical/ical.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "server/time/rule.h"

/* Every day of the year falls on every weekday within this many years. */
#define FIRST_WITHIN_US (US_PER_DAY * 366 * 40)
#define COUNT_WITHIN_US (US_PER_DAY * 366 * 200)

#define LISTED(owner, array) listed(owner, array, ARRAY_LEN(array))

static struct numbers listed(struct resource *owner, const short *array, size_t size)
{
	struct numbers numbers = { 0 };

	while (numbers.count < size && array[numbers.count] != ICAL_RECURRENCE_ARRAY_MAX)
		numbers.count++;
	if (numbers.count)
		numbers.at = resource_alloc(owner, numbers.count, sizeof(int));
	for (size_t i = 0; i < numbers.count; i++)
		numbers.at[i] = array[i];
	return numbers;
}

static struct numbers just(struct resource *owner, int64_t number)
{
	return listed(owner, &(short){ (short)number }, 1);
}

static void copy_parts(
	struct rule *rule, struct resource *owner, const struct icalrecurrencetype *parts)
{
	rule->frequency = (enum frequency)(parts->freq - ICAL_SECONDLY_RECURRENCE);
	rule->interval = parts->interval;
	rule->week_start = (int)parts->week_start - ICAL_SUNDAY_WEEKDAY;
	rule->months = LISTED(owner, parts->by_month);
	rule->weeks = LISTED(owner, parts->by_week_no);
	rule->year_days = LISTED(owner, parts->by_year_day);
	rule->month_days = LISTED(owner, parts->by_month_day);
	rule->hours = LISTED(owner, parts->by_hour);
	rule->minutes = LISTED(owner, parts->by_minute);
	rule->seconds = LISTED(owner, parts->by_second);
	rule->positions = LISTED(owner, parts->by_set_pos);
	rule->weekdays = LISTED(owner, parts->by_day);
	rule->ordinals = LISTED(owner, parts->by_day);
	for (size_t i = 0; i < rule->weekdays.count; i++) {
		rule->weekdays.at[i] = (int)icalrecurrencetype_day_day_of_week(parts->by_day[i]) -
			ICAL_SUNDAY_WEEKDAY;
		rule->ordinals.at[i] = icalrecurrencetype_day_position(parts->by_day[i]);
	}
}

static bool check_parts(const struct rule *rule, struct error *err)
{
	for (size_t i = 0; i < rule->ordinals.count; i++)
		if (rule->ordinals.at[i] && rule->frequency < MONTHLY)
			return error_set(err, ERROR_BAD_FORMAT,
				"A numbered BYDAY needs FREQ=MONTHLY or FREQ=YEARLY.");
	return !rule->weeks.count || rule->frequency == YEARLY ||
		error_set(err, ERROR_BAD_FORMAT, "BYWEEKNO needs FREQ=YEARLY.");
}

/* What the rule does not say comes from its start. */
static void settle_days(struct rule *rule, struct resource *owner)
{
	int64_t day = floor_div(rule->start_us, US_PER_DAY);

	if (rule->weekdays.count || rule->month_days.count || rule->year_days.count)
		return;
	if (rule->frequency == WEEKLY || rule->weeks.count) {
		rule->weekdays = just(owner, date_weekday(day));
		rule->ordinals = just(owner, 0);
	} else if (rule->frequency >= MONTHLY) {
		rule->month_days = just(owner, date_of_day(day).day);
		if (rule->frequency == YEARLY && !rule->months.count)
			rule->months = just(owner, date_of_day(day).month);
	}
}

/* As bits: the hours, minutes or seconds that each unit expands into. */
static uint64_t expansion(const struct rule *rule, enum frequency part, struct numbers given)
{
	int64_t unit_us = rule_unit_us(part);
	uint64_t bits = 0;

	if (rule->frequency <= part)
		return 1;
	for (size_t i = 0; i < given.count; i++)
		bits |= UINT64_C(1) << CLAMP(given.at[i], 0, 59);
	return bits ? bits
		    : UINT64_C(1) << floor_mod(rule->start_us, rule_unit_us(part + 1)) / unit_us;
}

static bool settle_times(struct rule *rule, struct resource *owner, struct error *err)
{
	uint64_t hours = expansion(rule, HOURLY, rule->hours);
	uint64_t minutes = expansion(rule, MINUTELY, rule->minutes);
	uint64_t seconds = expansion(rule, SECONDLY, rule->seconds);
	int64_t count = (int64_t)__builtin_popcountll(hours) * __builtin_popcountll(minutes) *
		__builtin_popcountll(seconds);
	int64_t step_us = MIN(rule_unit_us(rule->frequency) * rule->interval, US_PER_DAY);

	if (count * US_PER_DAY > RULE_MAX_PER_DAY * step_us)
		return error_set(err, ERROR_BAD_FORMAT,
			"It repeats too often. Keep to %d times a day, which is every five "
			"minutes; a playlist can take faster turns.",
			RULE_MAX_PER_DAY);
	rule->times_s.at = resource_alloc(owner, count, sizeof(int));
	for (int minute = 0; minute < 24 * 60; minute++)
		if (hours >> minute / 60 & minutes >> minute % 60 & 1)
			for (int second = 0; second < 60; second++)
				if (seconds >> second & 1)
					rule->times_s.at[rule->times_s.count++] =
						minute * 60 + second;
	return true;
}

static bool settle_until(struct rule *rule, struct icaltimetype until, struct error *err)
{
	struct date date = { until.year, until.month, until.day };

	if (icaltime_is_null_time(until))
		return true;
	if (!date_exists(date) || until.hour > 23 || until.minute > 59 || until.second > 60)
		return error_set(err, ERROR_BAD_FORMAT,
			"Give UNTIL a real date, such as 20271231 or 20271231T235959Z.");

	int64_t time_us =
		until.hour * US_PER_HOUR + until.minute * US_PER_MINUTE + until.second * US_PER_S;

	rule->last_us =
		date_to_day(date) * US_PER_DAY + (until.is_date ? US_PER_DAY - US_PER_S : time_us);
	if (icaltime_is_utc(until) && !until.is_date) {
		rule->until_instant_us = rule->last_us;
		rule->last_us += US_PER_DAY;
	}
	return true;
}

struct counting {
	int left;
	int64_t local_us;
};

static bool count_down(int64_t local_us, void *context)
{
	struct counting *counting = context;

	counting->local_us = local_us;
	return --counting->left > 0;
}

static bool settle_ends(struct rule *rule, int count, struct error *err)
{
	struct counting first = { .left = 1 }, last = { .left = count };

	if (rule_each(rule, rule->start_us, rule->start_us + FIRST_WITHIN_US, count_down, &first))
		return error_set(err, ERROR_NEVER_OCCURS,
			"It never matches. Check that its days exist, and that any UNTIL is after "
			"the start.");
	rule->first_us = first.local_us;
	if (count) {
		rule_each(
			rule, rule->start_us, rule->start_us + COUNT_WITHIN_US, count_down, &last);
		rule->last_us = last.local_us;
	}
	return true;
}

/* libical reads these two with atoi(), and cuts them to fit. */
static bool check_number(const char *text, const char *key, long max, struct error *err)
{
	const char *part = strcasestr(text, key);
	char *end;

	if (!part)
		return true;

	long number = strtol(part + strlen(key), &end, 10);

	return (number >= 1 && number <= max && (*end == ';' || !*end)) ||
		error_set(err, ERROR_BAD_FORMAT, "Follow %s with a whole number from 1 to %ld.",
			key, max);
}

const struct rule *rule_parse(
	struct resource *owner, const char *text, int64_t start_us, struct error *err)
{
	if (!check_number(text, "COUNT=", RULE_MAX_COUNT, err) ||
		!check_number(text, "INTERVAL=", RULE_MAX_INTERVAL, err))
		return NULL;
	if (strcasestr(text, "RSCALE=") || strcasestr(text, "SKIP=")) {
		error_format(err, ERROR_BAD_FORMAT, "Remove RSCALE and SKIP: rules are Gregorian.");
		return NULL;
	}

	struct icalrecurrencetype parts = icalrecurrencetype_from_string(text);

	if (parts.freq == ICAL_NO_RECURRENCE) {
		error_format(err, ERROR_BAD_FORMAT,
			"Use an RFC 5545 rule such as FREQ=DAILY or FREQ=WEEKLY;BYDAY=MO,FR, with "
			"at most one of COUNT and UNTIL.");
		return NULL;
	}

	struct rule *rule = resource_alloc(owner, 1, sizeof *rule);

	rule->start_us = start_us;
	rule->last_us = rule->until_instant_us = INT64_MAX;
	copy_parts(rule, owner, &parts);
	if (!check_parts(rule, err))
		return NULL;
	settle_days(rule, owner);
	if (!settle_times(rule, owner, err) || !settle_until(rule, parts.until, err))
		return NULL;
	return settle_ends(rule, parts.count, err) ? rule : NULL;
}
