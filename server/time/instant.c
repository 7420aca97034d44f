#include "server/time/instant.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool scan_digits(const char **text, int count, int *number)
{
	for (*number = 0; count > 0 && isdigit((unsigned char)**text); count--)
		*number = *number * 10 + *(*text)++ - '0';
	return count == 0;
}

static bool scan_one_of(const char **text, const char *wanted)
{
	bool found = **text && strchr(wanted, **text);

	*text += found;
	return found;
}

bool instant_scan_date(const char **text, int64_t *day)
{
	struct date date;

	if (!scan_digits(text, 4, &date.year) || !scan_one_of(text, "-") ||
		!scan_digits(text, 2, &date.month) || !scan_one_of(text, "-") ||
		!scan_digits(text, 2, &date.day) || !date_exists(date))
		return false;
	*day = date_to_day(date);
	return true;
}

bool instant_scan_time(const char **text, int64_t *time_us)
{
	int hour, minute, second = 0, digit;

	if (!scan_digits(text, 2, &hour) || !scan_one_of(text, ":") ||
		!scan_digits(text, 2, &minute) ||
		(scan_one_of(text, ":") && !scan_digits(text, 2, &second)))
		return false;
	*time_us = hour * US_PER_HOUR + minute * US_PER_MINUTE + second * US_PER_S;
	if (scan_one_of(text, "."))
		for (int64_t unit_us = US_PER_S / 10; scan_digits(text, 1, &digit); unit_us /= 10)
			*time_us += digit * unit_us;
	/* 24:00 is the end of the day. */
	return minute < 60 && second <= 60 && *time_us <= US_PER_DAY;
}

bool instant_parse(const char *text, int64_t *at_us)
{
	int64_t day, time_us, offset_us = 0;

	if (!instant_scan_date(&text, &day) || !scan_one_of(&text, "Tt ") ||
		!instant_scan_time(&text, &time_us))
		return false;

	int sign = *text == '-' ? -1 : 1;

	if (!scan_one_of(&text, "Zz") &&
		!(scan_one_of(&text, "+- ") && instant_scan_time(&text, &offset_us)))
		return false;
	*at_us = day * US_PER_DAY + time_us - sign * offset_us;
	return *text == '\0';
}

static int format_to_seconds(int64_t local_us, char text[INSTANT_SIZE])
{
	struct date date = date_of_day(floor_div(local_us, US_PER_DAY));
	int seconds = (int)(floor_mod(local_us, US_PER_DAY) / US_PER_S);

	return snprintf(text, INSTANT_SIZE, "%04d-%02d-%02dT%02d:%02d:%02d", date.year, date.month,
		date.day, seconds / 3600, seconds / 60 % 60, seconds % 60);
}

char *local_format(int64_t local_us, char text[INSTANT_SIZE])
{
	int length = format_to_seconds(local_us, text);

	if (floor_mod(local_us, US_PER_MINUTE) < US_PER_S)
		text[length - 3] = '\0';
	return text;
}

char *instant_format(int64_t at_us, const struct time_zone *tz, char text[INSTANT_SIZE])
{
	int minutes = (int)(timezone_offset_us(tz, at_us) / US_PER_MINUTE);
	int fraction = (int)floor_mod(at_us, US_PER_S);
	int length = format_to_seconds(at_us + minutes * US_PER_MINUTE, text);

	if (fraction)
		length += snprintf(text + length, INSTANT_SIZE - length, ".%0*d",
			fraction % 1000 ? 6 : 3, fraction % 1000 ? fraction : fraction / 1000);
	if (minutes)
		snprintf(text + length, INSTANT_SIZE - length, "%c%02d:%02d",
			minutes < 0 ? '-' : '+', abs(minutes) / 60, abs(minutes) % 60);
	else
		snprintf(text + length, INSTANT_SIZE - length, "Z");
	return text;
}

json_t *instant_json(int64_t at_us)
{
	char text[INSTANT_SIZE];

	return json_string(instant_format(at_us, NULL, text));
}

static bool read_instant(
	struct reader *reader, const struct field *field, json_t *value, void *member)
{
	return (json_is_string(value) && instant_parse(json_string_value(value), member)) ||
		reader_refuse_format(reader, value, "instant", INSTANT_REMEDY);
}

static json_t *write_instant(const struct field *field, const void *member)
{
	int64_t at_us = *(const int64_t *)member;

	return at_us ? instant_json(at_us) : json_null();
}

static json_t *describe_instant(const struct field *field)
{
	return json_pack("{ss ss ss}", "type", "string", "format", "date-time", "description",
		"RFC 3339. Answers are in UTC.");
}

const struct field_type field_instant = { read_instant, write_instant, describe_instant,
	"Instant" };
