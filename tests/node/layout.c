#include "node/config/layout.h"

#include <stdlib.h>
#include <string.h>

#include "tests/support/scratch.h"
#include "tests/support/test.h"

/* Half a module, 2 LEDs by 4. */
#define LEDS 8

static const struct led zigzag[LEDS] = { { 1, 2 }, { 0, 2 }, { 0, 0 }, { 1, 0 }, { 1, 3 }, { 0, 3 },
	{ 0, 1 }, { 1, 1 } };

static const struct file {
	const char *name;
	struct bytes text;
	const char *refusal;
} files[] = {
	{ "address 0 alone", BYTES("0,2,1,0\n0,0,0,1\n"), NULL },
	{ "every address, mixed", BYTES("1 3 1 0\n0 2 1 0\n0 0 0 1\n1 1 0 0\n1 1 1 1"), NULL },
	{ "comments and CR", BYTES("# caf\xe9\r\r0\t2\t1\t0 # back\r0\t0\t0\t1\r"), NULL },
	{ "a mark and a no-break space",
		BYTES("\xef\xbb\xbf"
		      "0,2,1,0\xc2\xa0\r\n0,0,0,1"),
		NULL },
	{ "a spreadsheet's",
		BYTES("My panel;;\nRow;Address;From;To;Note\n\"2\";0;1;0;runs back\n0;0;0;1;\n;;\n"),
		NULL },
	{ "UTF-16",
		BYTES("\xff\xfe"
		      "0\0,\0002\0,\0001\0,\0000\0\n\0000\0,\0000\0,\0000\0,\0001\0"),
		NULL },
	{ "points, and an empty column",
		BYTES("note,address,row,from,to\n,0.0,2.0,1E+00,0\n,0,0,0,1"), NULL },
	{ "a bad first value", BYTES("NaN,2,1,0\n0,0,0,1"), "Line 1: \"address\" is \"NaN\"" },
	{ "a bad first run of unused clocks", BYTES("?,none,0,0\n0,2,1,0\n0,0,0,1"), "Line 1: " },
	{ "a fraction", BYTES("0,2.5,1,0"), "\"row\" is \"2.5\"" },
	{ "empty", BYTES(""), "no runs of LEDs" },
	{ "binary", BYTES("PK\3\4\0\0"), "not text" },
	{ "too few values", BYTES("\r\n0,2,1\r\n"), "Line 2: It has 3 values" },
	{ "too many", BYTES("0,2,1,0,5"), "Line 1: It has 5 values" },
	{ "a word", BYTES("0,2,1,0\nO,0,0,1"), "Line 2: \"address\" is \"O\"" },
	{ "off the side", BYTES("0,0,0,2"), "\"to\" is \"2\". Use a whole number from 0 to 1" },
	{ "the lower half", BYTES("0,4,0,1"), "\"row\" is \"4\"" },
	{ "sliding off", BYTES("0,3,0,1"), "Line 1: Address 1 would light row 4" },
	{ "twice", BYTES("0,0,0,1\n1,0,1,1"), "Line 2: Pixel (1, 0) lands twice; line 1" },
	{ "never", BYTES("0,0,0,1\n1,1,0,1\n2,3,0,1"), "Pixel (0, 2) never lands" },
	{ "uneven", BYTES("0,0,0,1\n1,1,0,1\n1,2,0,1\n1,3,0,1"), "Address 1 has 6 clocks" },
	{ "uneven by an unused clock", BYTES("0,0,0,1\n0,1,0,1\n1,2,0,1\n1,3,0,1\n1,none,0,0"),
		"Address 1 has 5 clocks" },
	{ "too many unused clocks", BYTES("0,none,0,1\n0,none,0,1\n0,none,0,1"), "over 4 clocks" },
};

static void is_read_or_refused(void **state)
{
	const struct file *row = *state;
	const char *path = scratch_file("panel.csv", row->text.data, row->text.size);
	struct layout layout;
	struct error err;
	bool ok = layout_read(&layout, path, 2, 4, &err);

	if (row->refusal) {
		assert_false(ok);
		assert_contains(err.message, "panel.csv: ");
		assert_contains(err.message, row->refusal);
		return;
	}
	assert_ok(ok, &err);
	assert_int_equal(layout.addresses, 2);
	assert_int_equal(layout.clocks, LEDS / 2);
	assert_memory_equal(layout.leds, zigzag, sizeof zigzag);
	free(layout.leds);
}

int main(void)
{
	TEST_ROWS(is_read_or_refused, files);
	return tests_run();
}
