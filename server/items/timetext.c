#include "server/items/timetext.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unicode/udat.h>
#include <unicode/ustring.h>

#include "proto/base/text.h"

#define CLOCK_LETTERS "GyuQMLwdDEecahHKkmsZXxO"
#define COUNTDOWN_LETTERS "dHms"
#define NUMBER_MAX_DIGITS 20

static const struct {
	const char *system; /* as Unicode names it */
	UChar zero;
} numerals[] = {
	[DIGITS_AUTO] = { "", '0' },
	[DIGITS_LATIN] = { "latn", '0' },
	[DIGITS_THAI] = { "thai", 0x0e50 },
	[DIGITS_PERSIAN] = { "arabext", 0x06f0 },
	[DIGITS_ARABIC] = { "arab", 0x0660 },
	[DIGITS_DEVANAGARI] = { "deva", 0x0966 },
	[DIGITS_BENGALI] = { "beng", 0x09e6 },
};

static const char *const calendars[] = {
	[CALENDAR_AUTO] = "",
	[CALENDAR_GREGORIAN] = "gregorian",
	[CALENDAR_BUDDHIST] = "buddhist",
	[CALENDAR_PERSIAN] = "persian",
};

struct scanner {
	const char *at;
	bool quoted;
	char byte; /* of the token in hand */
	int width; /* how often a pattern letter is repeated; 0 for a byte that stands for itself */
};

static bool scan(struct scanner *scanner)
{
	while (scanner->at[0] == '\'' && scanner->at[1] != '\'') {
		scanner->quoted = !scanner->quoted;
		scanner->at++;
	}
	scanner->byte = *scanner->at;
	scanner->width = 0;
	if (!scanner->byte)
		return false;
	if (!scanner->quoted && isalpha((unsigned char)scanner->byte))
		scanner->width = (int)strspn(scanner->at, (char[]){ scanner->byte, '\0' });
	scanner->at += scanner->byte == '\'' ? 2 : MAX(scanner->width, 1);
	return true;
}

static bool check_format(
	const char *format, const char *letters, const char *example, struct error *err)
{
	struct scanner scanner = { .at = format };

	while (scan(&scanner)) {
		if (scanner.byte == '%' && !scanner.quoted && isalpha((unsigned char)*scanner.at))
			return error_set(err, ERROR_INVALID,
				"Leave out the %% signs, and write it like \"%s\".", example);
		if (scanner.width && !strchr(letters, scanner.byte))
			return error_set(err, ERROR_INVALID,
				"The letter %c stands for nothing here. Put words in single quotes, as in \"%s\".",
				scanner.byte, example);
	}
	return !scanner.quoted ||
		error_set(err, ERROR_INVALID,
			"A single quote is not closed. Close it, or double it to show it.");
}

bool timetext_check_clock(const char *format, struct error *err)
{
	return check_format(format, CLOCK_LETTERS, "dd/MM/yyyy 'at' HH:mm:ss", err);
}

bool timetext_check_countdown(const char *format, struct error *err)
{
	return check_format(format, COUNTDOWN_LETTERS, "d 'days' HH:mm:ss", err);
}

/* ICU would quietly answer an unknown language in another. */
bool timetext_knows_locale(const char *tag)
{
	size_t length = strcspn(tag, "-_");

	for (const char *at = tag; *at; at++)
		if (!isalnum((unsigned char)*at) && *at != '-' && *at != '_')
			return false;
	for (int i = 0; i < uloc_countAvailable(); i++)
		if (strlen(uloc_getAvailable(i)) == length &&
			strncasecmp(uloc_getAvailable(i), tag, length) == 0)
			return true;
	return false;
}

static int64_t unit_of(char letter)
{
	if (letter == 's')
		return US_PER_S;
	if (letter == 'm')
		return US_PER_MINUTE;
	return strchr("ahHKk", letter) ? US_PER_HOUR : US_PER_DAY;
}

/* The smallest unit in the format that is larger than `above_us`, or 0. */
static int64_t finest_unit_us(const char *format, int64_t above_us)
{
	int64_t finest_us = 0;

	for (struct scanner scanner = { .at = format }; scan(&scanner);) {
		int64_t unit_us = scanner.width ? unit_of(scanner.byte) : 0;

		if (unit_us > above_us && (!finest_us || unit_us < finest_us))
			finest_us = unit_us;
	}
	return finest_us;
}

struct dial {
	UDateFormat *format;
	UCalendar *calendar;
	int offset_s; /* that the calendar has */
	int64_t unit_us;
};

struct dial *dial_create(const struct clock_item *item, struct error *err)
{
	struct dial *dial = xcalloc(1, sizeof *dial);
	UErrorCode status = U_ZERO_ERROR;
	char locale[ULOC_FULLNAME_CAPACITY] = "";
	UChar pattern[TIMETEXT_SIZE];

	uloc_getName(item->locale, locale, sizeof locale, &status);
	uloc_setKeywordValue("calendar", calendars[item->calendar], locale, sizeof locale, &status);
	uloc_setKeywordValue(
		"numbers", numerals[item->digits].system, locale, sizeof locale, &status);
	u_strFromUTF8(pattern, ARRAY_LEN(pattern), NULL, item->format, -1, &status);
	dial->format =
		udat_open(UDAT_PATTERN, UDAT_PATTERN, locale, u"GMT", -1, pattern, -1, &status);
	dial->calendar = ucal_open(u"GMT", -1, locale, UCAL_DEFAULT, &status);
	dial->unit_us = finest_unit_us(item->format, 0);
	if (!dial->unit_us)
		dial->unit_us = US_PER_DAY;
	if (U_SUCCESS(status))
		return dial;
	dial_destroy(dial);
	error_format(err, ERROR_INVALID,
		"ICU cannot make this clock (%s). Try another format or locale.",
		u_errorName(status));
	return NULL;
}

void dial_destroy(struct dial *dial)
{
	if (!dial)
		return;
	udat_close(dial->format);
	ucal_close(dial->calendar);
	free(dial);
}

/* When the reading's finest unit next steps, or the zone's offset changes if that is sooner. */
static int64_t next_change_us(const struct dial *dial, const struct time_zone *tz, int64_t at_us)
{
	int64_t offset_us = timezone_offset_us(tz, at_us);
	int64_t until_us = at_us + dial->unit_us - floor_mod(at_us + offset_us, dial->unit_us);

	if (timezone_offset_us(tz, until_us) == offset_us)
		return until_us;
	while (until_us - at_us > 1) {
		int64_t middle_us = at_us + (until_us - at_us) / 2;

		*(timezone_offset_us(tz, middle_us) == offset_us ? &at_us : &until_us) = middle_us;
	}
	return until_us;
}

static void to_utf8(const UChar *words, int length, char text[TIMETEXT_SIZE])
{
	UErrorCode status = U_ZERO_ERROR;

	memset(text, 0, TIMETEXT_SIZE);
	u_strToUTF8WithSub(text, TIMETEXT_SIZE - 1, NULL, words, length, 0xfffd, NULL, &status);
}

/* ICU is given a bare offset, because its own time zone rules are only as new as the library. */
/* Only when it changes, since looking a zone up takes a lock that all of ICU shares. */
static void set_offset(struct dial *dial, int offset_s, UErrorCode *status)
{
	int size_s = abs(offset_s);
	UChar id[32];
	char name[ARRAY_LEN(id)];

	if (offset_s == dial->offset_s)
		return;
	snprintf(name, sizeof name, "GMT%c%02d:%02d:%02d", offset_s < 0 ? '-' : '+', size_s / 3600,
		size_s / 60 % 60, size_s % 60);
	ucal_setTimeZone(dial->calendar, u_uastrcpy(id, name), -1, status);
	dial->offset_s = offset_s;
}

int64_t dial_read(
	struct dial *dial, const struct time_zone *tz, int64_t at_us, char text[TIMETEXT_SIZE])
{
	UErrorCode status = U_ZERO_ERROR;
	UChar words[TIMETEXT_SIZE];

	set_offset(dial, (int)(timezone_offset_us(tz, at_us) / US_PER_S), &status);
	ucal_setMillis(dial->calendar, (UDate)floor_div(at_us, US_PER_MS), &status);

	int length = udat_formatCalendar(
		dial->format, dial->calendar, words, ARRAY_LEN(words), NULL, &status);

	to_utf8(words, CLAMP(length, 0, TIMETEXT_SIZE), text);
	return next_change_us(dial, tz, at_us);
}

static const char *shortest_format(int64_t left_us)
{
	if (left_us > US_PER_DAY - US_PER_S)
		return "d'd' HH:mm:ss";
	return left_us > US_PER_HOUR - US_PER_S ? "H:mm:ss" : "m:ss";
}

static size_t write_number(char *text, int64_t number, int width, enum digits digits)
{
	char plain[NUMBER_MAX_DIGITS + 1];
	size_t length = 0;

	snprintf(plain, sizeof plain, "%0*" PRId64, MIN(width, NUMBER_MAX_DIGITS), number);
	for (const char *digit = plain; *digit; digit++)
		U8_APPEND_UNSAFE(text, length, numerals[digits].zero + (*digit - '0'));
	return length;
}

/* It rounds up, so zero shows just as time runs out. The largest unit takes all that is left. */
int64_t timetext_countdown(
	const struct countdown_item *item, int64_t left_us, char text[TIMETEXT_SIZE])
{
	const char *format = item->format ? item->format : shortest_format(left_us);
	int64_t finest_us = finest_unit_us(format, 0), step_us = MAX(finest_us, US_PER_S);
	int64_t shown_us = left_us > 0 ? (left_us + step_us - 1) / step_us * step_us : 0;
	size_t length = 0;

	for (struct scanner scanner = { .at = format };
		scan(&scanner) && length < TIMETEXT_SIZE - NUMBER_MAX_DIGITS * U8_MAX_LENGTH;) {
		if (!scanner.width) {
			text[length++] = scanner.byte;
			continue;
		}

		int64_t unit_us = unit_of(scanner.byte),
			larger_us = finest_unit_us(format, unit_us);

		length += write_number(text + length,
			(larger_us ? shown_us % larger_us : shown_us) / unit_us, scanner.width,
			item->digits);
	}
	text[length] = '\0';
	text_mend(text);
	if (left_us > 0)
		return left_us - (shown_us - step_us);
	if (item->done)
		snprintf(text, TIMETEXT_SIZE, "%s", item->done);
	return INT64_MAX;
}
