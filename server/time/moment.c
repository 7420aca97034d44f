#include "server/time/moment.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DATE_LENGTH 10
#define MAX_OFFSET_US (12 * US_PER_HOUR)

static const struct {
	const char *word;
	int hour;
} suns[] = {
	[ANCHOR_SUNRISE] = { "sunrise", 6 },
	[ANCHOR_SUNSET] = { "sunset", 18 },
};

static bool parse_offset(const char *text, int64_t *offset_us)
{
	char sign = *text++;

	if (!sign)
		return true;
	if (!strchr("+-", sign) || !instant_scan_time(&text, offset_us) || *text ||
		*offset_us > MAX_OFFSET_US || *offset_us % US_PER_MINUTE)
		return false;
	*offset_us *= sign == '-' ? -1 : 1;
	return true;
}

bool moment_parse(const char *text, struct moment *moment)
{
	int64_t day, time_us;

	if (!instant_scan_date(&text, &day) || date_of_day(day).year < 1900 ||
		date_of_day(day).year > 2199)
		return false;
	*moment = (struct moment){ .anchor = ANCHOR_DATE, .local_us = day * US_PER_DAY };
	if (!*text)
		return true;
	if (!strchr("Tt ", *text++))
		return false;
	for (enum anchor sun = ANCHOR_SUNRISE; sun <= ANCHOR_SUNSET; sun++) {
		if (strncasecmp(text, suns[sun].word, strlen(suns[sun].word)) != 0)
			continue;
		moment->anchor = sun;
		moment->local_us += suns[sun].hour * US_PER_HOUR;
		return parse_offset(text + strlen(suns[sun].word), &moment->offset_us);
	}
	if (!instant_scan_time(&text, &time_us))
		return false;
	moment->anchor = ANCHOR_CLOCK;
	moment->local_us += time_us;
	return !*text && time_us % US_PER_S == 0;
}

char *moment_format(struct moment moment, char text[INSTANT_SIZE])
{
	int minutes = (int)llabs(moment.offset_us / US_PER_MINUTE);

	local_format(moment.local_us, text);
	if (moment.anchor == ANCHOR_DATE)
		text[DATE_LENGTH] = '\0';
	else if (moment_follows_sun(moment))
		snprintf(text + DATE_LENGTH, INSTANT_SIZE - DATE_LENGTH, "T%s",
			suns[moment.anchor].word);
	if (minutes)
		snprintf(text + strlen(text), INSTANT_SIZE - strlen(text), "%c%02d:%02d",
			moment.offset_us < 0 ? '-' : '+', minutes / 60, minutes % 60);
	return text;
}

json_t *moment_json(struct moment moment)
{
	char text[INSTANT_SIZE];

	return json_string(moment_format(moment, text));
}

static bool read_moment(
	struct reader *reader, const struct field *field, json_t *value, void *member)
{
	return (json_is_string(value) && moment_parse(json_string_value(value), member)) ||
		reader_refuse_format(reader, value, "moment", MOMENT_REMEDY);
}

static json_t *write_moment(const struct field *field, const void *member)
{
	return moment_json(*(const struct moment *)member);
}

static json_t *describe_moment(const struct field *field)
{
	return field_describe_string(
		"A local date, with a time, or with `sunrise` or `sunset` and perhaps an offset.");
}

const struct field_type field_moment = { read_moment, write_moment, describe_moment, "Moment" };
