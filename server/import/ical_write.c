#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/import/ical.h"
#include "server/import/ical_time.h"
#include "server/import/ical_timezone.h"
#include "server/schedule/series.h"

/* How far past the present a zone's changes are listed, for readers that do not know its name. */
#define TIMEZONE_AHEAD_US (US_PER_DAY * 366 * 20)

struct writing {
	const struct schedule *schedule;
	const char *timezone;
	const struct time_zone *tz;
	bool all_day;
	icalcomponent *event;
};

static struct icaltimetype utc_time(int64_t at_us)
{
	struct icaltimetype time = ical_time_of(at_us, false);

	time.zone = icaltimezone_get_utc_timezone();
	return time;
}

static void add_time(
	const struct writing *writing, icalproperty *(*make)(struct icaltimetype), int64_t local_us)
{
	icalproperty *property = make(ical_time_of(local_us, writing->all_day));

	if (!writing->all_day)
		icalproperty_add_parameter(property, icalparameter_new_tzid(writing->timezone));
	icalcomponent_add_property(writing->event, property);
}

static bool add_exception(int64_t local_us, void *writing)
{
	add_time(writing, icalproperty_new_exdate, local_us);
	return true;
}

/* An EXDATE names one start, so a whole date takes one for each start on it. */
static void add_exceptions(struct writing *writing)
{
	const struct schedule *schedule = writing->schedule;

	for (size_t i = 0; i < schedule->except.count; i++) {
		int64_t from_us = schedule->except.at[i].local_us;
		int64_t to_us =
			from_us + (schedule->except.at[i].anchor == ANCHOR_DATE ? US_PER_DAY : 1);

		if (schedule->rule)
			rule_each(schedule->rule, from_us, to_us, add_exception, writing);
		else if (schedule->start.local_us >= from_us && schedule->start.local_us < to_us)
			add_exception(schedule->start.local_us, writing);
	}
}

/* UNTIL must be a date for an all-day event, and otherwise in UTC. */
static void add_rule(const struct writing *writing)
{
	const struct rule *rule = writing->schedule->rule;
	struct icalrecurrencetype parts = icalrecurrencetype_from_string(writing->schedule->repeat);
	bool in_utc = rule->until_instant_us != INT64_MAX;

	if (writing->all_day && parts.until.year)
		parts.until =
			ical_time_of(in_utc ? timezone_local_us(writing->tz, rule->until_instant_us)
					    : rule->last_us,
				true);
	else if (parts.until.year && !in_utc)
		parts.until = utc_time(timezone_instant_us(writing->tz, rule->last_us));
	icalcomponent_add_property(writing->event, icalproperty_new_rrule(parts));
}

static void add_extras(const struct writing *writing, struct moment start, struct moment end)
{
	const struct schedule *schedule = writing->schedule;
	json_t *extras = json_pack(
		"{ss si}", "name", schedule->resource.name, "priority", schedule->priority);

	if (!schedule->playlist)
		json_object_set_new(extras, "playlist", json_null());
	if (schedule->brightness)
		json_object_set_new(extras, "brightness", json_integer(*schedule->brightness));
	if (schedule->off)
		json_object_set_new(extras, "off", json_true());
	if (schedule_follows_sun(schedule))
		json_object_update_new(extras,
			json_pack("{so so ss?}", "start", moment_json(start), "end",
				moment_json(end), "timezone", schedule->timezone));

	char *plain = json_dumps(extras, JSON_COMPACT), *text = xcalloc(strlen(plain) + 1, 3);
	char *to = text;

	/* Programs disagree on how to escape these in a property that they do not know. */
	for (const char *from = plain; *from; from++)
		to += snprintf(to, 4, strchr(" %,;\\\"", *from) ? "%%%02X" : "%c", *from);

	icalproperty *property = icalproperty_new_x(text);

	icalproperty_set_x_name(property, ICAL_EXTRAS);
	icalcomponent_add_property(writing->event, property);
	free(text);
	free(plain);
	json_decref(extras);
}

static icalcomponent *event_of(struct writing *writing, int64_t now_us)
{
	const struct schedule *schedule = writing->schedule;
	const struct rule *rule = schedule->rule;
	struct moment start, end;

	/* Other programs count DTSTART as an occurrence even when the rule does not match it. */
	schedule_ends_at(schedule, rule ? rule->first_us : schedule->start.local_us, &start, &end);
	writing->all_day = start.anchor == ANCHOR_DATE && end.anchor == ANCHOR_DATE &&
		!schedule->timezone &&
		(!rule || (rule->frequency >= DAILY && rule->times_s.count == 1));
	writing->event = icalcomponent_vanew(ICAL_VEVENT_COMPONENT,
		icalproperty_new_uid(series_uid(schedule)),
		icalproperty_new_dtstamp(utc_time(now_us)),
		icalproperty_new_summary(
			schedule->playlist ? schedule->playlist : schedule->resource.name),
		NULL);
	add_time(writing, icalproperty_new_dtstart, start.local_us);
	add_time(writing, icalproperty_new_dtend,
		end.local_us > start.local_us ? end.local_us : start.local_us + US_PER_HOUR);
	if (rule)
		add_rule(writing);
	add_exceptions(writing);
	add_extras(writing, start, end);
	return writing->event;
}

static struct writing writing_of(const struct timetable *timetable, size_t index)
{
	const struct schedule *schedule = timetable_schedule(timetable, index);

	return (struct writing){
		.schedule = schedule,
		.timezone = schedule->timezone ? schedule->timezone
					       : timetable_wall(timetable)->timezone,
		.tz = timetable_site(timetable, schedule).tz,
	};
}

char *ical_write(const struct timetable *timetable, int64_t now_us)
{
	icalcomponent *calendar = icalcomponent_vanew(ICAL_VCALENDAR_COMPONENT,
		icalproperty_new_version("2.0"),
		icalproperty_new_prodid("-//Lampwall//Lampwall " LAMPWALL_VERSION "//EN"), NULL);
	size_t count = timetable_count(timetable);
	int64_t from_us = now_us, to_us = now_us + TIMEZONE_AHEAD_US;

	for (size_t i = 0; i < count; i++) {
		from_us =
			MIN(from_us, timetable_schedule(timetable, i)->start.local_us - US_PER_DAY);
		to_us = MAX(to_us, timetable_schedule(timetable, i)->end.local_us + US_PER_DAY);
	}
	for (size_t i = 0; i < count; i++) {
		struct writing writing = writing_of(timetable, i);

		if (!icalcomponent_get_timezone(calendar, writing.timezone))
			icalcomponent_add_component(calendar,
				ical_timezone_define(writing.timezone, writing.tz, from_us, to_us));
		icalcomponent_add_component(calendar, event_of(&writing, now_us));
	}

	char *text = icalcomponent_as_ical_string_r(calendar);

	icalcomponent_free(calendar);
	return text;
}
