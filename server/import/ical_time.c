#include "server/import/ical_time.h"

#include <stdlib.h>
#include <string.h>

#include "server/import/ical_timezone.h"
#include "server/time/tzdata.h"

struct icaltimetype ical_time_of(int64_t local_us, bool is_date)
{
	struct date date = date_of_day(floor_div(local_us, US_PER_DAY));
	int seconds = (int)(floor_mod(local_us, US_PER_DAY) / US_PER_S);

	return (struct icaltimetype){ date.year, date.month, date.day, seconds / 3600,
		seconds / 60 % 60, seconds % 60, .is_date = is_date };
}

/* Outlook makes up names, such as "Customized Time Zone", for what is often the wall's own zone. */
static char *name_by_definition(
	const struct schedule_file *file, icalproperty *user, const char *tzid)
{
	icalcomponent *calendar = icalcomponent_get_parent(icalproperty_get_parent(user));
	icaltimezone *defined = icalcomponent_get_timezone(calendar, tzid);

	return defined ? ical_timezone_match(defined, file->timezone, file->now_us) : NULL;
}

static const struct file_timezone *find_timezone(
	struct file_timezones *timezones, icalproperty *user, const char *tzid, struct error *err)
{
	for (const struct file_timezone *known = timezones->first; known; known = known->next)
		if (strcmp(known->tzid, tzid) == 0)
			return known;

	char *name = tzdata_identify(tzid);

	if (!name)
		name = name_by_definition(timezones->file, user, tzid);
	if (!name) {
		error_format(err, ERROR_INVALID,
			"TZID is \"%s\", which is no known time zone, nor defined in the file to "
			"keep the time of one. Use an IANA or Windows name such as Europe/Berlin.",
			tzid);
		return NULL;
	}

	struct file_timezone found = { xstrdup(tzid), name, tzdata_load_stored(name),
		timezones->first };

	timezones->first = xmemdup(&found, sizeof found);
	return timezones->first;
}

bool stamp_read(struct file_timezones *timezones, icalproperty *property, struct icaltimetype time,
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
		timezones->file->timezone, timezones->file->tz };
	if (time.is_date)
		return true;
	stamp->moment.anchor = ANCHOR_CLOCK;
	stamp->moment.local_us +=
		time.hour * US_PER_HOUR + time.minute * US_PER_MINUTE + time.second * US_PER_S;
	if (icaltime_is_utc(time))
		tzid = "UTC";
	if (!tzid)
		return true;

	const struct file_timezone *found = find_timezone(timezones, property, tzid, err);

	if (!found)
		return false;
	stamp->timezone = found->name;
	stamp->tz = found->tz;
	return true;
}

void file_timezones_clear(struct file_timezones *timezones)
{
	for (struct file_timezone *known; (known = timezones->first);) {
		timezones->first = known->next;
		timezone_destroy(known->tz);
		free(known->name);
		free(known->tzid);
		free(known);
	}
}

int64_t stamp_instant_us(struct stamp stamp)
{
	return timezone_instant_us(stamp.tz, stamp.moment.local_us);
}

struct moment stamp_in(struct stamp stamp, struct stamp frame)
{
	if (stamp.moment.anchor == ANCHOR_DATE || strcmp(stamp.timezone, frame.timezone) == 0)
		return stamp.moment;
	return (struct moment){ .local_us = timezone_local_us(frame.tz, stamp_instant_us(stamp)) };
}
