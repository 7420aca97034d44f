#include "server/import/dates.h"

#include "tests/support/test.h"

static const struct row {
	const char *name,
		*want; /* the name is the cell; `want` is the moment, or part of the remedy */
	enum date_order order;
} rows[] = {
	{ "2027-03-04 22:00:00", .want = "2027-03-04T22:00" },
	{ "2027/3/4 6:05", "2027-03-04T06:05", ORDER_DMY },
	{ "20270304T220000Z", .want = "2027-03-04T22:00" },
	{ "2027-03-04T22:00:00.000+07:00", .want = "2027-03-04T15:00" },
	{ "27.03.2027 22.00", .want = "2027-03-27T22:00" },
	{ "3/27/27 12:30 AM", .want = "2027-03-27T00:30" },
	{ "3/3/2027 12 p.m.", .want = "2027-03-03T12:00" },
	{ "4-Mar-27", .want = "2027-03-04" },
	{ "Thursday, March 4th, 2027 at 10:00\u202fPM", .want = "2027-03-04T22:00" },
	{ "๒๗/๐๓/๒๕๗๐ ๒๒:๐๐", .want = "2027-03-27T22:00" },
	{ "27/03/2027 Sunset-00:30", .want = "2027-03-27Tsunset-00:30" },
	{ "04/03/2027 22:00", "2027-03-04T22:00", ORDER_DMY },
	{ "04/03/2027 22:00", "2027-04-03T22:00", ORDER_MDY },
	{ "04/03/2027 22:00", .want = "day-first or month-first" },
	{ "27/3/70 22:00", "Buddhist era", ORDER_DMY },
	{ "۱۴۰۶/۰۱/۰۷ ۲۲:۰۰", .want = "2027-03-27T22:00" },
	{ "1403/12/30", .want = "2025-03-20" },
	{ "31/6/1405", .want = "2026-09-22" },
	{ "1405/12/30", .want = "a date that exists" },
	{ "1448/10/18", .want = "a date that exists" },
	{ "27-03-28", .want = "day-first or year-first" },
	{ "27/03/2027", "no such date", ORDER_MDY },
	{ "2027-02-30", .want = "a date that exists" },
	{ "2027-03-04 25:00", .want = "a date that exists" },
	{ "46473.9167", .want = "format the cell" },
	{ "22:00", .want = "a date that exists" },
};

static void reads(void **state)
{
	const struct row *row = *state;
	struct moment moment;
	const char *remedy = dates_read(row->name, row->order, NULL, &moment);
	char text[INSTANT_SIZE];

	if (remedy)
		assert_contains(remedy, row->want);
	else
		assert_string_equal(moment_format(moment, text), row->want);
	assert_int_equal(!remedy, row->want[0] == '2');
}

int main(void)
{
	TEST_ROWS(reads, rows);
	return tests_run();
}
