#include "server/import/dates.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unicode/ucal.h>

#include "proto/base/text.h"

#define BUDDHIST_ERA 543
/* Thai spreadsheets shorten the Buddhist year 2570, which is 2027, to 70. */
#define SHORT_YEAR_LIMIT 60
/* 2001 to 2060. The lunar Hijri years of our time are all later. */
#define SOLAR_HIJRI_FIRST 1380
#define SOLAR_HIJRI_LAST 1439
#define UNREADABLE \
	"Use a date that exists, with a time if any, such as 2027-03-27 22:00. In a spreadsheet, " \
	"format the cell as a date."
#define AMBIGUOUS_ERA \
	"That is ambiguous: its short year could be of the Buddhist era. Write the year in full."

/* The doubts that a date_order settles. */
static const struct doubt {
	const char *remedy;
	const char *orders[3];
} day_or_month = {
	"That is ambiguous: it could be day-first or month-first. Add &date_order=dmy or "
	"&date_order=mdy, or write it as 2027-03-27.",
	{ "dmy", "mdy" },
}, day_or_year = {
	"That is ambiguous: it could be day-first or year-first. Add &date_order=dmy or "
	"&date_order=ymd, or write the year in full.",
	{ "dmy", "ymd" },
};

static const struct {
	const char *name;
	int year, month, day; /* their places */
} orders[] = {
	[ORDER_DMY] = { "dmy", 2, 1, 0 },
	[ORDER_MDY] = { "mdy", 2, 0, 1 },
	[ORDER_YMD] = { "ymd", 0, 1, 2 },
};

static const char *const months[] = { "january", "february", "march", "april", "may", "june",
	"july", "august", "september", "october", "november", "december", NULL };
static const char *const weekdays[] = { "sunday", "monday", "tuesday", "wednesday", "thursday",
	"friday", "saturday", NULL };

/* One of a date's three. A month's name has no digits. */
struct part {
	int value, digits;
};

bool date_order_parse(const char *text, enum date_order *order, struct error *err)
{
	for (*order = ORDER_YMD; *order != ORDER_UNKNOWN; --*order)
		if (text && strcmp(text, orders[*order].name) == 0)
			return true;
	return !text ||
		error_set(err, ERROR_NOT_A_CHOICE, "date_order is \"%s\". Use dmy, mdy or ymd.",
			text) ||
		error_add_text(err, "parameter", "date_order") ||
		error_add_json(err, "choices", "[\"dmy\",\"mdy\",\"ymd\"]");
}

/* To lower-case ASCII: other scripts' digits, and the spaces and dashes that typesetting brings. */
static char simplest(int32_t code)
{
	static const int32_t zeros[] = { 0x660, 0x6f0, 0x966, 0xe50, 0xff10 };

	for (size_t i = 0; i < ARRAY_LEN(zeros); i++)
		if (code >= zeros[i] && code < zeros[i] + 10)
			return (char)('0' + code - zeros[i]);
	if (code == 0xa0 || code == 0x202f || code == 0x200e || code == 0x200f)
		return ' ';
	if ((code >= 0x2010 && code <= 0x2013) || code == 0x2212)
		return '-';
	return (char)(code > 0 && code < 0x80 ? tolower(code) : '?');
}

static bool skip(const char **text, const char *word)
{
	bool found = strncmp(*text, word, strlen(word)) == 0;

	*text += found ? strlen(word) : 0;
	return found;
}

/* Its place from 1, by its first three letters or more; or 0. */
static int scan_name(const char **text, const char *const *names)
{
	size_t length = strspn(*text, "abcdefghijklmnopqrstuvwxyz");

	for (int i = 0; length >= 3 && names[i]; i++) {
		if (strncmp(*text, names[i], length) == 0) {
			*text += length;
			return i + 1;
		}
	}
	return 0;
}

static struct part scan_number(const char **text, int most_digits)
{
	struct part part = { 0 };

	for (; isdigit((unsigned char)**text) && part.digits < most_digits; part.digits++)
		part.value = part.value * 10 + *(*text)++ - '0';
	return part;
}

static bool scan_parts(const char **text, struct part parts[3])
{
	bool packed = strspn(*text, "0123456789") == 8; /* 20270327 */

	scan_name(text, weekdays);
	for (int i = 0; i < 3; i++) {
		*text += strspn(*text, " ,./-");
		parts[i] = scan_number(text, packed && i ? 2 : 4);
		if (!parts[i].digits)
			parts[i].value = scan_name(text, months);
		else if (!skip(text, "st") && !skip(text, "nd") && !skip(text, "rd"))
			skip(text, "th");
		if (!parts[i].digits && !parts[i].value)
			return false;
	}
	return !isdigit((unsigned char)**text) && **text != ':';
}

static bool solar_hijri_to_day(struct date date, int64_t *day)
{
	UErrorCode status = U_ZERO_ERROR;
	UCalendar *calendar = ucal_open(u"GMT", -1, "@calendar=persian", UCAL_DEFAULT, &status);

	if (U_FAILURE(status))
		return false;
	ucal_setAttribute(calendar, UCAL_LENIENT, false);
	ucal_clear(calendar);
	ucal_setDate(calendar, date.year, date.month - 1, date.day, &status);
	*day = (int64_t)ucal_getMillis(calendar, &status) / (US_PER_DAY / US_PER_MS);
	ucal_close(calendar);
	return U_SUCCESS(status);
}

static bool arrange(const struct part parts[3], enum date_order order, int64_t *day)
{
	struct part year = parts[orders[order].year], month = parts[orders[order].month];
	struct part of_month = parts[orders[order].day];
	struct date date = { year.value, month.value, of_month.value };

	if (year.digits < 2 || month.digits > 2 || !of_month.digits || of_month.digits > 2)
		return false;
	if (date.year >= SOLAR_HIJRI_FIRST && date.year <= SOLAR_HIJRI_LAST)
		return month.digits && solar_hijri_to_day(date, day);
	if (year.digits == 2)
		date.year += 2000;
	else if (date.year > 1900 + BUDDHIST_ERA)
		date.year -= BUDDHIST_ERA;
	if (!date_exists(date) || date.year < 1900 || date.year > 2199)
		return false;
	*day = date_to_day(date);
	return true;
}

static const char *scan_day(const char **text, enum date_order wanted, int64_t *day)
{
	const char *start = *text;
	struct part parts[3];
	bool found = false;

	if (!scan_parts(text, parts))
		return UNREADABLE;

	bool named = !parts[0].digits || !parts[1].digits;
	/* A short year comes first only in the manner of 27-03-28. */
	bool year_first = parts[0].digits == 4 || wanted || (!named && start[2] == '-');

	if (named || parts[0].digits == 4)
		wanted = ORDER_UNKNOWN;
	for (enum date_order order = ORDER_DMY; order <= ORDER_YMD; order++) {
		int64_t reading;

		if ((wanted && order != wanted) || (order == ORDER_YMD && !year_first) ||
			(order == ORDER_YMD && named && parts[0].digits != 4) ||
			!arrange(parts, order, &reading))
			continue;
		if (parts[orders[order].year].digits == 2 &&
			parts[orders[order].year].value >= SHORT_YEAR_LIMIT)
			return AMBIGUOUS_ERA;
		if (found && reading != *day)
			return order == ORDER_YMD ? day_or_year.remedy : day_or_month.remedy;
		*day = reading;
		found = true;
	}
	if (found)
		return NULL;
	return wanted ? "There is no such date in the date_order given. Check both." : UNREADABLE;
}

/* 22:00, 22.00, 22:00:00.000, 220000, 10 pm or 10:00 p.m. */
static bool scan_clock(const char **text, int64_t *time_us)
{
	struct part parts[3] = { scan_number(text, 2) };

	for (int i = 1; i < 3; i++) {
		bool marked = skip(text, ":") || skip(text, ".");

		parts[i] = scan_number(text, 2);
		if (parts[i].digits != 2 && (marked || parts[i].digits))
			return false;
	}
	if (skip(text, "."))
		scan_number(text, 9);
	*text += strspn(*text, " ");

	bool pm = skip(text, "pm") || skip(text, "p.m.");
	bool twelve = pm || skip(text, "am") || skip(text, "a.m.");
	int hour = twelve ? parts[0].value % 12 + 12 * pm : parts[0].value;

	*time_us = hour * US_PER_HOUR + parts[1].value * US_PER_MINUTE + parts[2].value * US_PER_S;
	return parts[0].digits && (twelve ? parts[0].value <= 12 : parts[1].digits) &&
		parts[1].value < 60 && parts[2].value < 60 && *time_us <= US_PER_DAY;
}

static bool scan_offset(const char **text, int64_t *offset_us)
{
	bool utc = skip(text, "z") || skip(text, "utc") || skip(text, "gmt");
	int sign = skip(text, "+") ? 1 : -skip(text, "-");
	struct part hours = scan_number(text, 2);

	skip(text, ":");
	*offset_us =
		sign * (hours.value * US_PER_HOUR + scan_number(text, 2).value * US_PER_MINUTE);
	return sign ? hours.digits && hours.value < 24 : utc && !hours.digits;
}

static bool read_time(const char *text, const struct time_zone *tz, struct moment *moment)
{
	char exact[2 * INSTANT_SIZE];
	int64_t time_us, offset_us;

	text += strspn(text, " ,");
	if (!*text)
		return true;
	if (!skip(&text, "at "))
		skip(&text, "t");
	if (*text == 's') {
		moment_format(*moment, exact);
		snprintf(exact + strlen(exact), INSTANT_SIZE, "T%s", text);
		return moment_parse(exact, moment);
	}
	if (!scan_clock(&text, &time_us))
		return false;
	moment->anchor = ANCHOR_CLOCK;
	moment->local_us += time_us;
	text += strspn(text, " ");
	if (!*text)
		return true;
	if (!scan_offset(&text, &offset_us) || *text)
		return false;
	moment->local_us = timezone_local_us(tz, moment->local_us - offset_us);
	return true;
}

const char *dates_read(
	const char *text, enum date_order order, const struct time_zone *tz, struct moment *moment)
{
	char simple[80] = "";
	const char *at = simple;
	int64_t day = 0;

	for (size_t i = 0; *text && i < sizeof simple - 1; i++)
		simple[i] = simplest(text_next(&text));

	const char *remedy = *text ? UNREADABLE : scan_day(&at, order, &day);

	if (remedy)
		return remedy;
	*moment = (struct moment){ .anchor = ANCHOR_DATE, .local_us = day * US_PER_DAY };
	return read_time(at, tz, moment) ? NULL : UNREADABLE;
}

const char *const *dates_orders_to_try(const char *remedy)
{
	if (remedy == day_or_month.remedy)
		return day_or_month.orders;
	return remedy == day_or_year.remedy ? day_or_year.orders : NULL;
}
