#include "server/time/date.h"

/* Years here start in March, so that the leap day comes last. */
#define DAYS_TO_1970 719468
#define DAYS_PER_400_YEARS 146097

static int64_t days_before(int64_t year)
{
	return 365 * year + floor_div(year, 4) - floor_div(year, 100) + floor_div(year, 400);
}

/* From March on, month lengths repeat every five months, which make 153 days. */
static int days_before_month(int month)
{
	return (153 * month + 2) / 5;
}

int64_t date_to_day(struct date date)
{
	return days_before(date.year - (date.month < 3)) +
		days_before_month((date.month + 9) % 12) + date.day - 1 - DAYS_TO_1970;
}

struct date date_of_day(int64_t day)
{
	int64_t count = day + DAYS_TO_1970;
	int64_t year = floor_div(count * 400, DAYS_PER_400_YEARS) + 1;

	while (days_before(year) > count)
		year--;

	int in_year = (int)(count - days_before(year)), month = (5 * in_year + 2) / 153;

	return (struct date){ (int)year + (month > 9), (month + 2) % 12 + 1,
		in_year - days_before_month(month) + 1 };
}

int date_weekday(int64_t day)
{
	return (int)floor_mod(day + 4, 7);
}

int date_month_length(int year, int month)
{
	return (int)(date_to_day((struct date){ year, month + 1, 1 }) -
		date_to_day((struct date){ year, month, 1 }));
}

bool date_exists(struct date date)
{
	return date.month >= 1 && date.month <= 12 && date.day >= 1 &&
		date.day <= date_month_length(date.year, date.month);
}
