#include "server/schedule/schedule.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "server/model/wall.h"
#include "server/resource/show.h"

#define MAX_EXCEPTIONS 10000
/* How many of a schedule's own occurrences may start while its first is still running. */
#define MAX_OVERLAP 16
/* How far sunrise or sunset, with its offset, can be from the hour that stands for it. */
#define SUN_MARGIN_US (2 * US_PER_DAY)

static const struct field fields[] = {
	{ FIELD(struct schedule, wall, reference), .kind = KIND_WALL, .required = true },
	{ FIELD(struct schedule, playlist, reference), .kind = KIND_PLAYLIST },
	{ FIELD(struct schedule, brightness, optional),
		.element = ELEMENT(int, integer, .max = 100), .unit = "%",
		.help = "In place of the wall's own." },
	{ FIELD(struct schedule, off, boolean), .help = "Darkens the wall." },
	{ FIELD(struct schedule, priority, integer), .min = -SCHEDULE_MAX_PRIORITY,
		.max = SCHEDULE_MAX_PRIORITY },
	{ FIELD(struct schedule, start, moment), .required = true,
		.help = "Of the first occurrence." },
	{ FIELD(struct schedule, end, moment), .required = true,
		.help = "Of the first occurrence." },
	{ FIELD(struct schedule, repeat, text), .min = 1, .max = 1000,
		.help = "An RFC 5545 rule." },
	{ FIELD(struct schedule, except, list), .max = MAX_EXCEPTIONS, .initial = "[]",
		.element = ELEMENT(struct moment, moment, .required = true),
		.help = "The dates or occurrences to leave out." },
	{ FIELD(struct schedule, timezone, text), .min = 1, .max = 64,
		.help = "Null is the wall's." },
	{ FIELD(struct schedule, uid, text), .min = 1, .max = 1000,
		.help = "What an imported file calls it." },
	{ 0 },
};

bool schedule_follows_sun(const struct schedule *schedule)
{
	return moment_follows_sun(schedule->start) || moment_follows_sun(schedule->end);
}

bool schedule_sets_content(const struct schedule *schedule)
{
	return schedule->playlist || schedule->off;
}

/* Which of the sun and the clock comes first on one day depends on the season. */
static bool ends_in_order(struct moment start, struct moment end)
{
	if (moment_follows_sun(start) != moment_follows_sun(end))
		return floor_div(end.local_us, US_PER_DAY) >= floor_div(start.local_us, US_PER_DAY);
	return end.local_us == start.local_us ? end.offset_us > start.offset_us
					      : end.local_us > start.local_us;
}

static bool count_overlap(int64_t local_us, void *count)
{
	return ++*(int *)count <= MAX_OVERLAP;
}

static bool check_rule(const struct schedule *schedule, struct error *err)
{
	const struct rule *rule = schedule->rule;
	int64_t length_us = schedule->end.local_us - schedule->start.local_us;

	if (schedule_follows_sun(schedule) &&
		(rule->frequency < DAILY || rule->hours.count || rule->minutes.count ||
			rule->seconds.count))
		return error_set(err, ERROR_INCOMPATIBLE,
			       "With sunrise or sunset, a rule picks days only. Use FREQ=DAILY or longer, "
			       "with no BYHOUR, BYMINUTE or BYSECOND.") ||
			error_add_text(
				err, "with", moment_follows_sun(schedule->start) ? "start" : "end");
	return rule_each(rule, rule->first_us + 1, rule->first_us + length_us, count_overlap,
		       &(int){ 0 }) ||
		error_set(err, ERROR_OVERLAPS_ITSELF,
			"It starts again more than %d times before the end. Make end that of the "
			"first occurrence, and close the series with UNTIL.",
			MAX_OVERLAP) ||
		error_add_number(err, "max", MAX_OVERLAP);
}

static bool read_rule(struct schedule *schedule, struct error *err)
{
	if (strncasecmp(schedule->repeat, "RRULE:", 6) == 0)
		schedule->repeat += 6;
	schedule->rule =
		rule_parse(&schedule->resource, schedule->repeat, schedule->start.local_us, err);
	if (!schedule->rule && err->code == ERROR_BAD_FORMAT)
		error_add_text(err, "format", "rule");
	return (schedule->rule && check_rule(schedule, err)) ||
		error_prefix(err, "repeat is \"%.100s\". ", schedule->repeat) ||
		error_point(err, "/repeat");
}

static int by_time(const void *a, const void *b)
{
	const struct moment *x = a, *y = b;

	if (x->local_us != y->local_us)
		return x->local_us < y->local_us ? -1 : 1;
	return (y->anchor == ANCHOR_DATE) - (x->anchor == ANCHOR_DATE);
}

static bool finish(struct reader *reader, void *object)
{
	struct schedule *schedule = object;
	char start[INSTANT_SIZE], end[INSTANT_SIZE];

	if (!schedule_sets_content(schedule) && !schedule->brightness)
		return error_set_at(reader->err, ERROR_MISSING, "/playlist",
			"playlist is missing. Give a playlist, a brightness, or \"off\": true.");
	if (!ends_in_order(schedule->start, schedule->end))
		return error_set_at(reader->err, ERROR_NOT_AFTER_START, "/end",
			"end is \"%s\", which is not after the start, \"%s\". To run past midnight "
			"or for a whole day, give the next day's date.",
			moment_format(schedule->end, end), moment_format(schedule->start, start));
	if (schedule->except.count > 1)
		qsort(schedule->except.at, schedule->except.count, sizeof(struct moment), by_time);
	return !schedule->repeat || read_rule(schedule, reader->err);
}

static bool check_place(const struct resource *resource, const struct show *show, struct error *err)
{
	const struct schedule *schedule = (const struct schedule *)resource;
	const struct wall *wall = show_find_wall(show, schedule->wall);

	return !schedule_follows_sun(schedule) || !wall || wall->latitude ||
		error_set(err, ERROR_INVALID,
			"The schedule \"%s\" follows the sun, so the wall \"%s\" needs a latitude "
			"and a longitude. Give it both.",
			resource->name, schedule->wall);
}

const struct kind schedule_kind = {
	.noun = "schedule",
	.collection = "schedules",
	.shape = &(const struct shape){ .name = "Schedule",
		.noun = "a schedule",
		.help = "It needs a `playlist`, a `brightness` or `off`.",
		.size = sizeof(struct schedule),
		.fields = fields,
		.finish = finish },
	.check = check_place,
};

static struct moment shifted(struct moment moment, int64_t by_us)
{
	moment.local_us += by_us;
	if (moment.anchor == ANCHOR_DATE && by_us % US_PER_DAY)
		moment.anchor = ANCHOR_CLOCK;
	return moment;
}

void schedule_ends_at(
	const struct schedule *schedule, int64_t local_us, struct moment *start, struct moment *end)
{
	*start = shifted(schedule->start, local_us - schedule->start.local_us);
	*end = shifted(schedule->end, local_us - schedule->start.local_us);
}

struct scope scope_of(struct site site, int64_t from_us, int64_t to_us)
{
	struct scope scope = { site, from_us, to_us, INT64_MAX, INT64_MIN };

	for (int64_t near_us = -US_PER_DAY; near_us <= US_PER_DAY; near_us += US_PER_DAY) {
		scope.from_local_us = MIN(scope.from_local_us,
			from_us + timezone_offset_us(site.tz, from_us + near_us));
		scope.to_local_us = MAX(
			scope.to_local_us, to_us + timezone_offset_us(site.tz, to_us + near_us));
	}
	return scope;
}

static int64_t instant_of(struct moment moment, struct site site)
{
	if (!moment_follows_sun(moment))
		return timezone_instant_us(site.tz, moment.local_us);
	return (moment.anchor == ANCHOR_SUNRISE ? sun_rise_us : sun_set_us)(
		       site.place, site.tz, floor_div(moment.local_us, US_PER_DAY)) +
		moment.offset_us;
}

static bool excepts(const struct schedule *schedule, enum anchor anchor, int64_t local_us)
{
	return schedule->except.count &&
		bsearch(&(struct moment){ .anchor = anchor, .local_us = local_us },
			schedule->except.at, schedule->except.count, sizeof(struct moment),
			by_time);
}

struct walk {
	const struct schedule *schedule;
	const struct scope *scope;
	occurrence_visitor *visit;
	void *context;
};

static bool visit_start(int64_t local_us, void *context)
{
	const struct walk *walk = context;
	const struct schedule *schedule = walk->schedule;
	const struct scope *scope = walk->scope;
	struct moment start, end;

	if (excepts(schedule, ANCHOR_CLOCK, local_us) ||
		excepts(schedule, ANCHOR_DATE, local_us - floor_mod(local_us, US_PER_DAY)))
		return true;
	if (schedule->rule && schedule->rule->until_instant_us != INT64_MAX &&
		timezone_instant_us(scope->site.tz, local_us) > schedule->rule->until_instant_us)
		return true;
	schedule_ends_at(schedule, local_us, &start, &end);

	struct occurrence occurrence = { schedule, local_us, instant_of(start, scope->site),
		instant_of(end, scope->site) };

	return MAX(occurrence.start_us, scope->from_us) >= MIN(occurrence.end_us, scope->to_us) ||
		walk->visit(&occurrence, walk->context);
}

bool schedule_each(const struct schedule *schedule, const struct scope *scope,
	occurrence_visitor *visit, void *context)
{
	struct walk walk = { schedule, scope, visit, context };
	int64_t start_us = schedule->start.local_us;
	int64_t margin_us = schedule_follows_sun(schedule) ? SUN_MARGIN_US : 0;
	int64_t from_us = scope->from_local_us - (schedule->end.local_us - start_us) - margin_us;
	int64_t to_us = scope->to_local_us + margin_us;

	if (schedule->rule)
		return rule_each(schedule->rule, from_us, to_us, visit_start, &walk);
	return start_us < from_us || start_us >= to_us || visit_start(start_us, &walk);
}

bool occurrence_beats(const struct occurrence *a, const struct occurrence *b)
{
	if (!b || !b->schedule)
		return true;
	if (a->schedule->priority != b->schedule->priority)
		return a->schedule->priority > b->schedule->priority;
	if (a->start_us != b->start_us)
		return a->start_us > b->start_us;
	return strcmp(a->schedule->resource.name, b->schedule->resource.name) < 0;
}
