#include "server/import/ical_event.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "server/import/ical.h"
#include "server/schedule/series.h"
#include "server/time/tzdata.h"

#define UTC_MIDNIGHT "T000000Z"

#define EACH_PROPERTY(property, component, kind) \
	for (icalproperty * (property) = icalcomponent_get_first_property(component, kind); \
		property; (property) = icalcomponent_get_next_property(component, kind))

struct event {
	struct calendar *calendar;
	icalcomponent *component;
	const char *title, *uid; /* NULL if it has none */
	struct stamp start, end;
	struct error *err;
};

static const char *text_of(const json_t *object, const char *key)
{
	return json_string_value(json_object_get(object, key));
}

static icalproperty *first(const struct event *event, icalproperty_kind kind)
{
	return icalcomponent_get_first_property(event->component, kind);
}

static bool read_stamp(const struct event *event, icalproperty *property, struct stamp *stamp)
{
	return stamp_read(&event->calendar->timezones, property,
		icalvalue_get_datetimedate(icalproperty_get_value(property)), stamp, event->err);
}

/* libical drops a line that it cannot parse, and leaves a note that names the property. */
static bool check_understood(const struct event *event)
{
	static const char *const vital[] = { "DTSTART", "DTEND", "DURATION", "RRULE", "EXDATE",
		"RDATE", "RECURRENCE-ID" };

	EACH_PROPERTY(note, event->component, ICAL_XLICERROR_PROPERTY)
	for (size_t i = 0; i < ARRAY_LEN(vital); i++)
		if (strstr(icalproperty_get_xlicerror(note), vital[i]))
			return error_set(event->err, ERROR_INVALID,
				"Its %s cannot be read (%.160s). Correct that line.", vital[i],
				icalproperty_get_xlicerror(note));

	icalproperty *id = first(event, ICAL_RECURRENCEID_PROPERTY);

	return (!first(event, ICAL_EXRULE_PROPERTY) &&
		       icalcomponent_count_properties(event->component, ICAL_RRULE_PROPERTY) <= 1 &&
		       !(id && icalproperty_get_first_parameter(id, ICAL_RANGE_PARAMETER))) ||
		error_set(event->err, ERROR_INVALID,
			"It has an EXRULE, a RANGE or a second RRULE. Split it into separate events.");
}

static struct stamp after(struct stamp stamp, struct icaldurationtype duration)
{
	stamp.moment.local_us += icaldurationtype_as_int(duration) * US_PER_S;
	if (stamp.moment.local_us % US_PER_DAY)
		stamp.moment.anchor = ANCHOR_CLOCK;
	return stamp;
}

static bool read_ends(struct event *event)
{
	icalproperty *start = first(event, ICAL_DTSTART_PROPERTY);
	icalproperty *end = first(event, ICAL_DTEND_PROPERTY);
	icalproperty *duration = first(event, ICAL_DURATION_PROPERTY);

	if (!start)
		return error_set(event->err, ERROR_INVALID, "DTSTART is missing. Give it a start.");
	if (!read_stamp(event, start, &event->start))
		return false;
	event->end =
		duration ? after(event->start, icalproperty_get_duration(duration)) : event->start;
	if (end && !read_stamp(event, end, &event->end))
		return false;
	if (event->end.moment.anchor == ANCHOR_DATE &&
		event->end.moment.local_us == event->start.moment.local_us)
		event->end.moment.local_us += US_PER_DAY;
	return true;
}

static bool fits(struct stamp stamp, struct stamp frame)
{
	return timezone_instant_us(frame.tz, stamp_in(stamp, frame).local_us) ==
		stamp_instant_us(stamp);
}

/*
 * A series keeps its own zone, whose clocks may change on other days than the wall's. A single
 * event takes the wall's, unless it falls in the second run of a repeated hour there.
 */
static json_t *fields_of(
	const struct event *event, struct stamp start, struct stamp end, bool repeats)
{
	const struct schedule_file *file = event->calendar->timezones.file;
	struct stamp frame = { .timezone = file->timezone, .tz = file->tz };

	if (repeats)
		frame = start;
	else if (!fits(start, frame) || !fits(end, frame))
		frame = (struct stamp){ .timezone = "UTC" };
	return json_pack("{ss? so so ss? s[]}", "playlist", event->title, "start",
		moment_json(stamp_in(start, frame)), "end", moment_json(stamp_in(end, frame)),
		"timezone", strcmp(frame.timezone, file->timezone) != 0 ? frame.timezone : NULL,
		"except");
}

/* Takes the fields, which are NULL for something that is cancelled. */
static json_t *add_entry(const struct event *event, const char *uid, json_t *fields)
{
	char start[INSTANT_SIZE];
	json_t *entry = json_pack("{ss ss so so?}", "uid", uid, "name",
		event->title ? event->title : "event", "where",
		json_sprintf("The event \"%s\" of %s", event->title ? event->title : "",
			moment_format(event->start.moment, start)),
		"fields", fields);

	json_array_append_new(event->calendar->entries, entry);
	return entry;
}

static json_t *decode_extras(const char *text)
{
	char *plain = xcalloc(strlen(text) + 1, 1);

	/* Its own spaces are escaped, so these came from an editor. */
	for (char *to = plain; *(text += strspn(text, " \t")); to++) {
		bool escaped = text[0] == '%' && isxdigit((unsigned char)text[1]) &&
			isxdigit((unsigned char)text[2]);

		*to = (char)(escaped ? strtol((char[]){ text[1], text[2], 0 }, NULL, 16) : *text);
		text += escaped ? 3 : 1;
	}

	json_t *extras = json_loads(plain, 0, NULL);

	free(plain);
	return extras;
}

static bool take_extras(const struct event *event, json_t *entry)
{
	json_t *fields = json_object_get(entry, "fields");

	EACH_PROPERTY(property, event->component, ICAL_X_PROPERTY)
	{
		if (strcmp(icalproperty_get_x_name(property), ICAL_EXTRAS) != 0)
			continue;

		json_t *extras = decode_extras(icalproperty_get_value_as_string(property));

		if (json_object_update_new(fields, extras) != 0)
			return error_set(event->err, ERROR_INVALID,
				ICAL_EXTRAS " is damaged. Remove that line, or export it again.");
	}
	if (text_of(fields, "name"))
		json_object_set(entry, "name", json_object_get(fields, "name"));
	json_object_del(fields, "name");
	return true;
}

/* The start that an EXDATE or a RECURRENCE-ID names, on the clocks of its series. */
static struct moment start_named(
	const struct event *event, const json_t *series, struct stamp stamp)
{
	const struct schedule_file *file = event->calendar->timezones.file;
	const char *own_name = text_of(series, "timezone"), *repeat = text_of(series, "repeat");
	struct moment first_start = { 0 };

	moment_parse(text_of(series, "start") ? text_of(series, "start") : "", &first_start);
	/* Outlook can name an occurrence by the midnight before it, and a day by any zone's. */
	if (stamp.moment.local_us % US_PER_DAY == 0 &&
		!(repeat &&
			(strstr(repeat, "HOUR") || strstr(repeat, "MINUTE") ||
				strstr(repeat, "SECOND"))) &&
		(first_start.anchor == ANCHOR_DATE ||
			(strcmp(stamp.timezone, "UTC") != 0 &&
				strcmp(stamp.timezone, own_name ? own_name : file->timezone) == 0)))
		stamp.moment.anchor = ANCHOR_DATE;

	struct time_zone *own = own_name ? tzdata_load_stored(own_name) : NULL;
	struct moment start = stamp_in(stamp,
		(struct stamp){ .timezone = own_name ? own_name : file->timezone,
			.tz = own_name ? own : file->tz });

	timezone_destroy(own);
	return start;
}

static bool is_excepted(const json_t *series, struct moment start)
{
	json_t *wanted = moment_json(start), *except;
	bool found = false;
	size_t i;

	json_array_foreach(json_object_get(series, "except"), i, except)
		found |= json_equal(except, wanted);
	json_decref(wanted);
	return found;
}

/* An RDATE is one more occurrence, which becomes a schedule of its own. */
static bool read_further_date(const struct event *event, icalproperty *property, json_t *series)
{
	struct icaldatetimeperiodtype value = icalproperty_get_rdate(property);
	struct file_timezones *timezones = &event->calendar->timezones;
	bool period = icaltime_is_null_time(value.time);
	struct stamp start, end;

	if (!stamp_read(timezones, property, period ? value.period.start : value.time, &start,
		    event->err))
		return false;
	end = after(start,
		period ? value.period.duration
		       : icaldurationtype_from_int(
				 (int)((stamp_in(event->end, event->start).local_us -
					       event->start.moment.local_us) /
					 US_PER_S)));
	if (period && !icaltime_is_null_time(value.period.end) &&
		!stamp_read(timezones, property, value.period.end, &end, event->err))
		return false;

	struct moment named = start_named(event, series, start);

	if (is_excepted(series, named) ||
		(!text_of(series, "repeat") &&
			stamp_instant_us(start) == stamp_instant_us(event->start)))
		return true;

	char *uid = series_part_uid(event->uid, named.local_us);

	json_object_set_new(event->calendar->series, uid,
		json_incref(add_entry(event, uid, fields_of(event, start, end, false))));
	free(uid);
	return true;
}

/* Deleting "this and all later ones" from the first can end a series before it starts. */
static bool is_void(const struct event *event, icalproperty *rule)
{
	struct icaltimetype until =
		rule ? icalproperty_get_rrule(rule).until : icaltime_null_time();

	return icalcomponent_get_status(event->component) == ICAL_STATUS_CANCELLED ||
		icalcomponent_get_method(icalcomponent_get_parent(event->component)) ==
		ICAL_METHOD_CANCEL ||
		(until.year &&
			date_to_day((struct date){ until.year, until.month, until.day }) <
				floor_div(event->start.moment.local_us, US_PER_DAY) -
					icaltime_is_utc(until));
}

/* Midnight UTC at the end of an all-day series means that day, even west of Greenwich. */
static json_t *repeat_of(const struct event *event, icalproperty *rule)
{
	const char *text = icalproperty_get_value_as_string(rule),
		   *time = strstr(text, UTC_MIDNIGHT);

	return time && event->start.moment.anchor == ANCHOR_DATE
		? json_sprintf("%.*s%s", (int)(time - text), text, time + strlen(UTC_MIDNIGHT))
		: json_string(text);
}

static bool read_series(const struct event *event)
{
	icalproperty *rule = first(event, ICAL_RRULE_PROPERTY);
	json_t *fields = is_void(event, rule)
		? NULL
		: fields_of(event, event->start, event->end, rule != NULL);
	json_t *entry = add_entry(event, event->uid, fields);
	struct stamp stamp;

	json_object_set(event->calendar->series, event->uid, entry);
	if (!fields)
		return true;
	if (!event->title)
		return error_set(event->err, ERROR_INVALID,
			"It has no title. Give it the name of a playlist, or remove it.");
	if (rule)
		json_object_set_new(fields, "repeat", repeat_of(event, rule));
	EACH_PROPERTY(property, event->component, ICAL_EXDATE_PROPERTY)
	{
		if (!read_stamp(event, property, &stamp))
			return false;
		json_array_append_new(json_object_get(fields, "except"),
			moment_json(start_named(event, fields, stamp)));
	}
	EACH_PROPERTY(property, event->component, ICAL_RDATE_PROPERTY)
	if (!read_further_date(event, property, fields))
		return false;
	return take_extras(event, entry);
}

/* A file can hold one occurrence alone, to amend a series that an earlier file brought. */
static json_t *find_series(const struct event *event)
{
	const struct timetable *timetable = event->calendar->timezones.file->timetable;
	json_t *entry = json_object_get(event->calendar->series, event->uid);

	for (size_t i = 0; !entry && i < timetable_count(timetable); i++) {
		const struct schedule *schedule = timetable_schedule(timetable, i);

		if (strcmp(series_uid(schedule), event->uid) != 0)
			continue;
		entry = add_entry(event, event->uid, json_deep_copy(schedule->resource.document));
		json_object_set_new(entry, "keeps_parts", json_true());
		json_object_set(event->calendar->series, event->uid, entry);
	}
	return json_object_get(entry, "fields");
}

/* One occurrence that was moved, retitled or cancelled. Its series leaves the original out. */
static bool read_change(struct event *event, icalproperty *id)
{
	json_t *series = find_series(event);
	bool cancelled = is_void(event, NULL) || json_is_null(series);
	struct stamp stamp;

	if (!event->title)
		event->title = text_of(series, "playlist");
	if (!read_stamp(event, id, &stamp) || (!cancelled && !read_ends(event)))
		return false;

	struct moment named = start_named(event, series, stamp);
	char *uid = series_part_uid(event->uid, named.local_us);
	json_t *fields =
		cancelled ? json_null() : fields_of(event, event->start, event->end, false);

	if (!is_excepted(series, named))
		json_array_append_new(json_object_get(series, "except"), moment_json(named));
	/* It may change an occurrence that an RDATE added. */
	json_object_set(json_object_get(event->calendar->series, uid), "fields", fields);

	json_t *entry = add_entry(event, uid, fields);

	free(uid);
	return cancelled || take_extras(event, entry);
}

static char *trimmed(const char *text)
{
	text = text ? text + strspn(text, " \t\n") : "";

	size_t length = strlen(text);

	while (length && strchr(" \t\n", text[length - 1]))
		length--;
	return length ? xasprintf("%.*s", (int)length, text) : NULL;
}

bool ical_event_read(struct calendar *calendar, icalcomponent *component)
{
	char *title = trimmed(icalcomponent_get_summary(component));
	char *uid = trimmed(icalcomponent_get_uid(component));
	struct event event = { calendar, component, title, .err = calendar->err };
	icalproperty *id = first(&event, ICAL_RECURRENCEID_PROPERTY);
	icalproperty *start = first(&event, ICAL_DTSTART_PROPERTY);

	if (!uid)
		uid = xasprintf("%s %s", title ? title : "",
			start ? icalproperty_get_value_as_string(start) : "");
	event.uid = uid;

	bool ok = check_understood(&event) &&
		(id ? read_change(&event, id) : read_ends(&event) && read_series(&event));

	if (!ok)
		error_prepend(calendar->err, "The event \"%s\": ", title ? title : uid);
	free(title);
	free(uid);
	return ok;
}
