#include "server/time/rule.h"

struct walk {
	const struct rule *rule;
	int64_t from_us, to_us;
	rule_visitor *visit;
	void *context;
};

int64_t rule_unit_us(enum frequency frequency)
{
	static const int64_t units_us[] = { US_PER_S, US_PER_MINUTE, US_PER_HOUR, US_PER_DAY };

	return units_us[MIN(frequency, DAILY)];
}

/* Whether the list allows the place-th of `count` things. */
static bool allows(struct numbers numbers, int64_t place, int64_t count)
{
	for (size_t i = 0; i < numbers.count; i++)
		if (numbers.at[i] == place || numbers.at[i] == place - count - 1)
			return true;
	return numbers.count == 0;
}

static int64_t new_year(int year)
{
	return date_to_day((struct date){ year, 1, 1 });
}

static int64_t week_of(const struct rule *rule, int64_t day)
{
	return floor_div(day + date_weekday(0) - rule->week_start, 7);
}

static int64_t first_day_of_week(const struct rule *rule, int64_t week)
{
	return week * 7 - date_weekday(0) + rule->week_start;
}

/* Week 1 holds 4 January. */
static int64_t first_week(const struct rule *rule, int year)
{
	return week_of(rule, new_year(year) + 3);
}

/* A week belongs to the year of its fourth day. */
static int year_of_week(const struct rule *rule, int64_t week)
{
	return date_of_day(first_day_of_week(rule, week) + 3).year;
}

static bool week_matches(const struct rule *rule, int64_t day)
{
	int64_t week = week_of(rule, day);
	int year = year_of_week(rule, week);
	int64_t first = first_week(rule, year);

	return allows(rule->weeks, week - first + 1, first_week(rule, year + 1) - first);
}

/* The day is the place-th of the `count` in which ordinals are counted. */
static bool weekday_matches(const struct rule *rule, int64_t day, int64_t place, int64_t count)
{
	for (size_t i = 0; i < rule->weekdays.count; i++) {
		int ordinal = rule->ordinals.at[i];

		if (rule->weekdays.at[i] == date_weekday(day) &&
			(!ordinal || ordinal == (place + 6) / 7 ||
				-ordinal == (count - place) / 7 + 1))
			return true;
	}
	return rule->weekdays.count == 0;
}

static bool day_matches(const struct rule *rule, int64_t day)
{
	if (rule->frequency <= WEEKLY && !rule->months.count && !rule->month_days.count &&
		!rule->year_days.count)
		return weekday_matches(rule, day, 0, 0);

	struct date date = date_of_day(day);
	int month_length = date_month_length(date.year, date.month);
	int64_t year_day = day - new_year(date.year) + 1;
	int64_t year_length = new_year(date.year + 1) - new_year(date.year);
	bool by_month = rule->frequency == MONTHLY || rule->months.count;

	return allows(rule->months, date.month, 12) &&
		allows(rule->month_days, date.day, month_length) &&
		allows(rule->year_days, year_day, year_length) &&
		(!rule->weeks.count || week_matches(rule, day)) &&
		weekday_matches(rule, day, by_month ? date.day : year_day,
			by_month ? month_length : year_length);
}

/* A unit is a day, or the hour, minute or second of a rule that repeats by those. */
static bool unit_matches(const struct rule *rule, int64_t unit_us)
{
	int64_t second = floor_mod(unit_us, US_PER_DAY) / US_PER_S;

	return (rule->frequency > HOURLY || allows(rule->hours, second / 3600, 24)) &&
		(rule->frequency > MINUTELY || allows(rule->minutes, second / 60 % 60, 60)) &&
		(rule->frequency > SECONDLY || allows(rule->seconds, second % 60, 60)) &&
		day_matches(rule, floor_div(unit_us, US_PER_DAY));
}

/* Periods, of the rule's frequency, are numbered in order. */
static int64_t period_of(const struct rule *rule, int64_t local_us)
{
	int64_t unit = floor_div(local_us, rule_unit_us(rule->frequency));

	if (rule->frequency <= DAILY)
		return unit;
	if (rule->frequency == WEEKLY)
		return week_of(rule, unit);
	if (rule->weeks.count)
		return year_of_week(rule, week_of(rule, unit));

	struct date date = date_of_day(unit);

	return rule->frequency == MONTHLY ? date.year * 12 + date.month - 1 : date.year;
}

static int64_t first_unit(const struct rule *rule, int64_t period)
{
	if (rule->frequency <= DAILY)
		return period;
	if (rule->frequency == WEEKLY)
		return first_day_of_week(rule, period);
	if (rule->frequency == MONTHLY)
		return date_to_day((struct date){ (int)(period / 12), (int)(period % 12) + 1, 1 });
	return rule->weeks.count ? first_day_of_week(rule, first_week(rule, (int)period))
				 : new_year((int)period);
}

static bool walk_period(const struct walk *walk, int64_t period)
{
	const struct rule *rule = walk->rule;
	int64_t unit_us = rule_unit_us(rule->frequency), place = 0, count = 0;
	int64_t from_us = first_unit(rule, period) * unit_us;
	int64_t to_us = first_unit(rule, period + 1) * unit_us;

	/* Only BYSETPOS needs to see the whole period. */
	if (!rule->positions.count)
		from_us = MAX(from_us, walk->from_us - floor_mod(walk->from_us, unit_us));
	for (int64_t at_us = from_us; rule->positions.count && at_us < to_us; at_us += unit_us)
		count += unit_matches(rule, at_us) ? (int64_t)rule->times_s.count : 0;

	for (int64_t at_us = from_us; at_us < MIN(to_us, walk->to_us); at_us += unit_us) {
		if (!unit_matches(rule, at_us))
			continue;
		for (size_t i = 0; i < rule->times_s.count; i++) {
			int64_t local_us = at_us + rule->times_s.at[i] * US_PER_S;

			if (allows(rule->positions, ++place, count) && local_us >= walk->from_us &&
				local_us < walk->to_us && !walk->visit(local_us, walk->context))
				return false;
		}
	}
	return true;
}

/* The first period from this one on that the rule's interval lands on. */
static int64_t in_step(const struct rule *rule, int64_t period)
{
	return period + floor_mod(period_of(rule, rule->start_us) - period, rule->interval);
}

/* A day that does not match is passed whole, so a rule that never matches is soon found out. */
static int64_t period_after(const struct rule *rule, int64_t period)
{
	int64_t per_day = US_PER_DAY / rule_unit_us(rule->frequency);

	if (per_day == 1 || day_matches(rule, floor_div(period, per_day)))
		return period + rule->interval;
	return in_step(rule, period - floor_mod(period, per_day) + per_day);
}

bool rule_each(
	const struct rule *rule, int64_t from_us, int64_t to_us, rule_visitor *visit, void *context)
{
	struct walk walk = { rule, MAX(from_us, rule->start_us), MIN(to_us - 1, rule->last_us) + 1,
		visit, context };

	if (walk.from_us >= walk.to_us)
		return true;

	int64_t period = period_of(rule, walk.from_us), last = period_of(rule, walk.to_us - 1);

	for (period = in_step(rule, period); period <= last; period = period_after(rule, period))
		if (!walk_period(&walk, period))
			return false;
	return true;
}
