#include "server/schedule/agenda.h"

#include <stdlib.h>
#include <string.h>

#include "server/api/handlers.h"

#define DEFAULT_RANGE_US (7 * US_PER_DAY)
#define MAX_RANGE_DAYS 400
#define MAX_ITEMS 100000
#define NEXT_WITHIN_US (32 * US_PER_DAY)

struct listing {
	const struct screen *screen;
	const char *only; /* a schedule's name, or NULL for all */
	json_t *items;
};

static json_t *name_of(const void *resource)
{
	return resource ? json_string(((const struct resource *)resource)->name) : json_null();
}

static json_t *describe_slot(const struct slot *slot)
{
	return json_pack("{so so ss si so}", "playlist", name_of(slot->playlist), "schedule",
		name_of(slot->schedule), "reason", slot->reason, "brightness", slot->brightness,
		"brightness_schedule", name_of(slot->dimmer));
}

static json_t *describe_span(const struct screen *screen, const struct verdict *span)
{
	struct slot slot = slot_of(screen->show, screen->wall, span);

	return describe_slot(&slot);
}

static json_t *wall_time(const struct screen *screen, int64_t at_us)
{
	char text[INSTANT_SIZE];

	return json_string(local_format(timezone_local_us(screen->tz, at_us), text));
}

static json_t *with_times(json_t *item, const struct screen *screen, int64_t from_us, int64_t to_us)
{
	json_object_set_new(item, "start", instant_json(from_us));
	json_object_set_new(item, "end", instant_json(to_us));
	json_object_set_new(item, "local_start", wall_time(screen, from_us));
	json_object_set_new(item, "local_end", wall_time(screen, to_us));
	return item;
}

static bool list_span(const struct verdict *span, void *context)
{
	const struct listing *listing = context;

	json_array_append_new(listing->items,
		with_times(describe_span(listing->screen, span), listing->screen, span->from_us,
			span->to_us));
	return json_array_size(listing->items) <= MAX_ITEMS;
}

static bool list_occurrence(const struct occurrence *occurrence, void *context)
{
	const struct listing *listing = context;
	const struct schedule *schedule = occurrence->schedule;
	char text[INSTANT_SIZE];

	if (listing->only && strcmp(listing->only, schedule->resource.name) != 0)
		return true;

	json_t *item = json_pack("{so ss ss? so sb si}", "schedule", name_of(schedule),
		"occurrence", local_format(occurrence->local_us, text), "playlist",
		schedule->playlist, "brightness",
		schedule->brightness ? json_integer(*schedule->brightness) : json_null(), "off",
		schedule->off, "priority", schedule->priority);

	json_array_append_new(listing->items,
		with_times(item, listing->screen, occurrence->start_us, occurrence->end_us));
	return json_array_size(listing->items) <= MAX_ITEMS;
}

bool call_query_instant(
	struct call *call, const char *name, const struct time_zone *tz, int64_t *at_us)
{
	const char *text = call_query(call, name);
	struct moment local;

	if (!text || instant_parse(text, at_us))
		return true;
	if (!moment_parse(text, &local) || moment_follows_sun(local))
		return call_refuse_query(call, ERROR_BAD_FORMAT, name,
			       "%s is \"%s\". " INSTANT_REMEDY
			       " With no offset, it is the wall's time.",
			       name, text) ||
			error_add_text(&call->err, "format", "instant");
	*at_us = timezone_instant_us(tz, local.local_us);
	return timezone_check(tz, &call->err);
}

/* The wall's screen and the range asked for, or NULL with the error set. */
static const struct screen *read_range(struct call *call, int64_t *from_us, int64_t *to_us)
{
	const struct screen *screen =
		call_subject(call) ? snapshot_screen(call->snapshot, call->names[0]) : NULL;

	*from_us = clock_calendar_us() / US_PER_S * US_PER_S;
	if (!screen || !timezone_check(screen->tz, &call->err) ||
		!call_query_instant(call, "from", screen->tz, from_us))
		return NULL;
	*to_us = *from_us + DEFAULT_RANGE_US;
	if (!call_query_instant(call, "to", screen->tz, to_us))
		return NULL;
	if (*to_us > *from_us && *to_us - *from_us <= MAX_RANGE_DAYS * US_PER_DAY)
		return screen;
	error_format(&call->err, *to_us > *from_us ? ERROR_INVALID : ERROR_NOT_AFTER_START,
		"to is \"%s\". Put it after from, by %d days at most.", call_query(call, "to"),
		MAX_RANGE_DAYS);
	call_blame_query(call, "to");
	return NULL;
}

static bool reply_listing(struct call *call, json_t *items, struct list_key key)
{
	if (json_array_size(items) <= MAX_ITEMS)
		return reply_list_by(call, items, key);
	json_decref(items);
	return call_refuse_query(call, ERROR_INVALID, "to",
		"from and to take in more than %d entries. Ask for a shorter range.", MAX_ITEMS);
}

bool handle_wall_agenda(struct call *call)
{
	int64_t from_us, to_us;
	struct listing listing = { .screen = read_range(call, &from_us, &to_us) };

	if (!listing.screen)
		return false;
	listing.items = json_array();
	agenda_each(listing.screen->timetable, from_us, to_us, list_span, &listing);
	return reply_listing(call, listing.items, (struct list_key){ .major = "start" });
}

bool handle_wall_occurrences(struct call *call)
{
	int64_t from_us, to_us;
	struct listing listing = { .screen = read_range(call, &from_us, &to_us),
		.only = call_query(call, "schedule") };

	if (!listing.screen ||
		(listing.only &&
			!show_need_schedule(call->snapshot->show, listing.only, &call->err)))
		return false;
	listing.items = json_array();
	timetable_each(listing.screen->timetable, from_us, to_us, list_occurrence, &listing);
	return reply_listing(call, listing.items, (struct list_key){ "schedule", "occurrence" });
}

struct contest {
	struct verdict verdict;
	json_t *beaten;
};

static const char *lost_on(const struct occurrence *loser, const struct occurrence *winner)
{
	if (occurrence_beats(loser, winner))
		return "off";
	if (loser->schedule->priority != winner->schedule->priority)
		return "priority";
	return loser->start_us != winner->start_us ? "start" : "name";
}

static bool list_loser(const struct occurrence *occurrence, void *context)
{
	const struct contest *contest = context;
	const struct verdict *verdict = &contest->verdict;
	const struct schedule *schedule = occurrence->schedule;
	const struct occurrence *winner = schedule_sets_content(schedule) ||
			verdict_brightness(verdict) == verdict->content.schedule
		? &verdict->content
		: &verdict->dimmer;

	if (schedule != winner->schedule)
		json_array_append_new(contest->beaten,
			json_pack("{so ss? si so ss}", "schedule", name_of(schedule), "playlist",
				schedule->playlist, "priority", schedule->priority, "by",
				name_of(winner->schedule), "lost_on", lost_on(occurrence, winner)));
	return true;
}

struct outlook {
	struct verdict spans[2];
	size_t count;
};

static bool keep_span(const struct verdict *span, void *context)
{
	struct outlook *outlook = context;

	outlook->spans[outlook->count++] = *span;
	return outlook->count < ARRAY_LEN(outlook->spans);
}

void explain_instant(const struct screen *screen, int64_t at_us, json_t *answer)
{
	struct contest contest = { timetable_at(screen->timetable, at_us), json_array() };
	struct outlook outlook = { 0 };

	timetable_each(screen->timetable, at_us, at_us + 1, list_loser, &contest);
	agenda_each(screen->timetable, at_us, at_us + NEXT_WITHIN_US, keep_span, &outlook);

	const struct verdict *next = outlook.count > 1 ? &outlook.spans[1] : NULL;

	json_object_update_new(answer, describe_span(screen, &contest.verdict));
	json_object_update_new(answer,
		json_pack("{so so so so? so?}", "at", instant_json(at_us), "local_time",
			wall_time(screen, at_us), "beat", contest.beaten, "until",
			next ? instant_json(next->from_us) : NULL, "next",
			next ? describe_span(screen, next) : NULL));
}
