/* The Gregorian calendar. A day is counted from 1 January 1970. */
#pragma once

#include "proto/base/util.h"
#include "proto/os/clock.h"

#define US_PER_MINUTE (60 * US_PER_S)
#define US_PER_HOUR (60 * US_PER_MINUTE)
#define US_PER_DAY (24 * US_PER_HOUR)

struct date {
	int year, month, day; /* January is 1 */
};

/* The month may be 13, and the day may lie outside its month. */
int64_t date_to_day(struct date date);
struct date date_of_day(int64_t day);
/* Sunday is 0. */
int date_weekday(int64_t day);
int date_month_length(int year, int month);
bool date_exists(struct date date);
