#include "server/import/ical_time.h"

#include <stdlib.h>
#include <string.h>

#include "server/zones/tzdata.h"

struct icaltimetype ical_time_of(int64_t local_us, bool is_date)
{
	struct date date = date_of_day(floor_div(local_us, US_PER_DAY));
	int seconds = (int)(floor_mod(local_us, US_PER_DAY) / US_PER_S);

	return (struct icaltimetype){ date.year, date.month, date.day, seconds / 3600,
		seconds / 60 % 60, seconds % 60, .is_date = is_date };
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

/* Outlook makes up names, such as "Customized Time Zone", for what is often the wall's own zone. */
static bool keeps_walls_time(const struct schedule_file *file, icalproperty *user, const char *tzid)
{
	icalcomponent *calendar = icalcomponent_get_parent(icalproperty_get_parent(user));
	icaltimezone *defined = icalcomponent_get_timezone(calendar, tzid);

	if (!defined || !changes_yearly(icaltimezone_get_component(defined)))
		return false;
	for (int64_t day = 0; day <= 366; day++) {
		int64_t at_us = file->now_us + day * US_PER_DAY;
		struct icaltimetype time = ical_time_of(at_us, false);

		if (icaltimezone_get_utc_offset_of_utc_time(defined, &time, NULL) * US_PER_S !=
			zone_offset_us(file->zone, at_us))
			return false;
	}
	return true;
}

static const struct file_zone *find_zone(
	struct file_zones *zones, icalproperty *user, const char *tzid, struct error *err)
{
	for (const struct file_zone *known = zones->first; known; known = known->next)
		if (strcmp(known->tzid, tzid) == 0)
			return known;

	char *name = tzdata_identify(tzid);

	if (!name && keeps_walls_time(zones->file, user, tzid))
		name = xstrdup(zones->file->timezone);
	if (!name) {
		error_format(err, ERROR_INVALID,
			"TZID is \"%s\", which is no known time zone, and does not keep the wall's "
			"time. Use an IANA or Windows name such as Europe/Berlin.",
			tzid);
		return NULL;
	}

	struct file_zone found = { xstrdup(tzid), name, tzdata_load_or_utc(name), zones->first };

	zones->first = xmemdup(&found, sizeof found);
	return zones->first;
}

bool stamp_read(struct file_zones *zones, icalproperty *property, struct icaltimetype time,
	struct stamp *stamp, struct error *err)
{
	icalparameter *parameter = icalproperty_get_first_parameter(property, ICAL_TZID_PARAMETER);
	const char *tzid = parameter ? icalparameter_get_tzid(parameter) : NULL;
	struct date date = { time.year, time.month, time.day };

	if (!date_exists(date) ||
		(!time.is_date &&
			((unsigned)time.hour > 24 || (unsigned)time.minute > 59 ||
				(unsigned)time.second > 60)))
		return error_set(err, ERROR_INVALID, "%s is %s. Use a date and time that exist.",
			icalproperty_get_property_name(property),
			icalproperty_get_value_as_string(property));
	*stamp = (struct stamp){ { .anchor = ANCHOR_DATE,
					 .local_us = date_to_day(date) * US_PER_DAY },
		zones->file->timezone, zones->file->zone };
	if (time.is_date)
		return true;
	stamp->moment.anchor = ANCHOR_CLOCK;
	stamp->moment.local_us +=
		time.hour * US_PER_HOUR + time.minute * US_PER_MINUTE + time.second * US_PER_S;
	if (icaltime_is_utc(time))
		tzid = "UTC";
	if (!tzid)
		return true;

	const struct file_zone *found = find_zone(zones, property, tzid, err);

	if (!found)
		return false;
	stamp->timezone = found->name;
	stamp->zone = found->zone;
	return true;
}

void file_zones_clear(struct file_zones *zones)
{
	for (struct file_zone *known; (known = zones->first);) {
		zones->first = known->next;
		zone_destroy(known->zone);
		free(known->name);
		free(known->tzid);
		free(known);
	}
}

int64_t stamp_instant_us(struct stamp stamp)
{
	return zone_instant_us(stamp.zone, stamp.moment.local_us);
}

struct moment stamp_in(struct stamp stamp, struct stamp frame)
{
	if (stamp.moment.anchor == ANCHOR_DATE || strcmp(stamp.timezone, frame.timezone) == 0)
		return stamp.moment;
	return (struct moment){ .local_us = zone_local_us(frame.zone, stamp_instant_us(stamp)) };
}
