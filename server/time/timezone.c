#include "server/time/timezone.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define HEADER_SIZE 44
#define TYPE_SIZE 6

struct change {
	int64_t at_s, offset_us;
};

/* A change that comes every year, on the week-th such weekday of a month. Week 5 is the last. */
struct yearly {
	int month, week, weekday;
	int64_t time_us;
};

struct time_zone {
	char *missing; /* the name that could not be loaded, or NULL */

	/* The file's closing TZ string, which rules after its last listed change. */
	int64_t standard_us, daylight_us;
	struct yearly to_daylight, to_standard;

	int64_t first_offset_us;
	size_t count;
	struct change changes[];
};

static int64_t read_signed(const uint8_t *at, int size)
{
	uint64_t value = at[0] & 0x80 ? UINT64_MAX : 0;

	for (int i = 0; i < size; i++)
		value = value << 8 | at[i];
	return (int64_t)value;
}

static bool skip(const char **text, char wanted)
{
	bool found = **text == wanted;

	*text += found;
	return found;
}

static int read_number(const char **text)
{
	int number = 0;

	while (isdigit((unsigned char)**text) && number < 1000)
		number = number * 10 + *(*text)++ - '0';
	return number;
}

static int64_t read_time_us(const char **text)
{
	int sign = !skip(text, '+') && skip(text, '-') ? -1 : 1;
	int64_t time_us = read_number(text) * US_PER_HOUR;

	for (int64_t unit_us = US_PER_MINUTE; skip(text, ':'); unit_us /= 60)
		time_us += read_number(text) * unit_us;
	return sign * time_us;
}

static void skip_name(const char **text)
{
	*text += strcspn(*text, **text == '<' ? ">" : "+-,0123456789\n");
	skip(text, '>');
}

static bool read_yearly(const char **text, struct yearly *yearly)
{
	if (!skip(text, ',') || !skip(text, 'M'))
		return false;
	yearly->month = read_number(text);
	yearly->week = skip(text, '.') ? read_number(text) : 0;
	yearly->weekday = skip(text, '.') ? read_number(text) : 0;
	yearly->time_us = skip(text, '/') ? read_time_us(text) : 2 * US_PER_HOUR;
	return yearly->month >= 1 && yearly->month <= 12 && yearly->week >= 1;
}

/* Such as "EST5EDT,M3.2.0,M11.1.0". Its offsets count westwards. */
static bool read_footer(struct time_zone *tz, const char *text)
{
	if (!skip(&text, '\n'))
		return false;
	if (*text == '\n')
		return true;
	skip_name(&text);
	tz->standard_us = tz->daylight_us = -read_time_us(&text);
	if (*text == '\n')
		return true;
	skip_name(&text);
	tz->daylight_us = *text == ',' ? tz->standard_us + US_PER_HOUR : -read_time_us(&text);
	return read_yearly(&text, &tz->to_daylight) && read_yearly(&text, &tz->to_standard);
}

struct section {
	const uint8_t *data;
	size_t changes, types;
};

/* Steps past a header and its data. */
static bool take_section(struct bytes *file, int time_size, struct section *section)
{
	const int entry_sizes[] = { 1, 1, time_size + 4, time_size + 1, TYPE_SIZE, 1 };
	uint64_t counts[ARRAY_LEN(entry_sizes)], size = HEADER_SIZE;

	if (file->size < HEADER_SIZE || memcmp(file->data, "TZif", 4) != 0)
		return false;
	for (size_t i = 0; i < ARRAY_LEN(counts); i++) {
		counts[i] = (uint32_t)read_signed(file->data + 20 + 4 * i, 4);
		size += counts[i] * entry_sizes[i];
	}
	if (size > file->size || counts[4] == 0)
		return false;
	*section = (struct section){ file->data + HEADER_SIZE, counts[3], counts[4] };
	*file = (struct bytes){ file->data + size, file->size - size };
	return true;
}

static bool read_changes(struct time_zone *tz, struct section section)
{
	const uint8_t *indexes = section.data + 8 * section.changes;
	const uint8_t *types = indexes + section.changes;

	tz->standard_us = tz->first_offset_us = read_signed(types, 4) * US_PER_S;
	for (size_t i = 0; i < section.changes; i++) {
		if (indexes[i] >= section.types)
			return false;
		tz->standard_us = read_signed(types + (size_t)indexes[i] * TYPE_SIZE, 4) * US_PER_S;
		tz->changes[tz->count++] =
			(struct change){ read_signed(section.data + 8 * i, 8), tz->standard_us };
	}
	tz->daylight_us = tz->standard_us;
	return true;
}

struct time_zone *timezone_parse(struct bytes file)
{
	struct section section;

	/* The same data comes twice, first with times of 32 bits. */
	if (!take_section(&file, 4, &section) || !take_section(&file, 8, &section))
		return NULL;

	struct time_zone *tz = xcalloc(1, sizeof *tz + section.changes * sizeof(struct change));
	char footer[128] = "";

	memcpy(footer, file.data, MIN(file.size, sizeof footer - 1));
	if (read_changes(tz, section) && read_footer(tz, footer))
		return tz;
	free(tz);
	return NULL;
}

struct time_zone *timezone_create_utc(void)
{
	return xcalloc(1, sizeof(struct time_zone));
}

struct time_zone *timezone_create_missing(const char *name)
{
	struct time_zone *tz = timezone_create_utc();

	tz->missing = xstrdup(name);
	return tz;
}

void timezone_destroy(struct time_zone *tz)
{
	if (tz)
		free(tz->missing);
	free(tz);
}

bool timezone_is_missing(const struct time_zone *tz)
{
	return tz && tz->missing;
}

bool timezone_check(const struct time_zone *tz, struct error *err)
{
	return !timezone_is_missing(tz) ||
		error_set(err, ERROR_UNAVAILABLE,
			"The time zone \"%s\" cannot be loaded, so its schedules do not run and its "
			"clocks show dashes. Choose another, or install tzdata and restart the server.",
			tz->missing);
}

static int64_t yearly_local_us(struct yearly yearly, int year)
{
	int64_t first = date_to_day((struct date){ year, yearly.month, 1 });
	int64_t days = floor_mod(yearly.weekday - date_weekday(first), 7) + (yearly.week - 1) * 7L;

	if (days >= date_month_length(year, yearly.month))
		days -= 7;
	return (first + days) * US_PER_DAY + yearly.time_us;
}

static int64_t yearly_offset_us(const struct time_zone *tz, int64_t at_us)
{
	if (tz->daylight_us == tz->standard_us)
		return tz->standard_us;

	int year = date_of_day(floor_div(at_us + tz->standard_us, US_PER_DAY)).year;
	int64_t start_us = yearly_local_us(tz->to_daylight, year) - tz->standard_us;
	int64_t end_us = yearly_local_us(tz->to_standard, year) - tz->daylight_us;
	bool summer = start_us < end_us ? at_us >= start_us && at_us < end_us
					: at_us >= start_us || at_us < end_us;

	return summer ? tz->daylight_us : tz->standard_us;
}

int64_t timezone_offset_us(const struct time_zone *tz, int64_t at_us)
{
	if (!tz)
		return 0;

	int64_t at_s = floor_div(at_us, US_PER_S);
	size_t low = 0, high = tz->count;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (tz->changes[middle].at_s <= at_s)
			low = middle + 1;
		else
			high = middle;
	}
	if (low == tz->count)
		return yearly_offset_us(tz, at_us);
	return low ? tz->changes[low - 1].offset_us : tz->first_offset_us;
}

int64_t timezone_local_us(const struct time_zone *tz, int64_t at_us)
{
	return at_us + timezone_offset_us(tz, at_us);
}

/* No zone is a day from UTC, and none changes twice in two days. */
int64_t timezone_instant_us(const struct time_zone *tz, int64_t local_us)
{
	int64_t old_us = local_us - timezone_offset_us(tz, local_us - US_PER_DAY);

	if (timezone_local_us(tz, old_us) == local_us)
		return old_us;

	int64_t new_us = local_us - timezone_offset_us(tz, local_us + US_PER_DAY);

	return timezone_local_us(tz, new_us) == local_us ? new_us : old_us;
}
