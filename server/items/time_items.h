/* Items that tell the time: a clock or date, and a countdown. */
#pragma once

#include "server/items/text_item.h"

enum calendar {
	CALENDAR_AUTO, /* the locale's */
	CALENDAR_GREGORIAN,
	CALENDAR_BUDDHIST,
	CALENDAR_PERSIAN,
};

enum digits {
	DIGITS_AUTO, /* the locale's */
	DIGITS_LATIN,
	DIGITS_THAI,
	DIGITS_PERSIAN,
	DIGITS_ARABIC,
	DIGITS_DEVANAGARI,
	DIGITS_BENGALI,
};

struct clock_item {
	const char *format;
	const char *timezone; /* NULL: the wall's */
	const char *locale;
	enum calendar calendar;
	enum digits digits;
	struct text_style style;
};

struct countdown_item {
	int64_t to_us;      /* 0: the item's own end */
	const char *format; /* NULL: as many units as it takes */
	const char *done;   /* NULL: zeros */
	enum digits digits;
	struct text_style style;
};
