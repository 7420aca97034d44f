/* The one-bit boards' pins, against the tables and byte sequences of their designs. */
#include <math.h>
#include <string.h>

#include "tests/node/scope.h"
#include "tests/support/test.h"

#define WHITE 0xffffff
#define RED 0xff0000
#define GREEN 0x00ff00

static void paint(struct image *picture, int x, int y, uint32_t color)
{
	memcpy(image_at(picture, x, y), (uint8_t[]){ color >> 16, color >> 8, color }, 3);
}

/* With one pixel lit, `wires` carry `want` from sample `first` on, and `count` samples in all. */
static const struct signal {
	const char *name, *board;
	struct {
		int x, y;
		uint32_t color;
	} dot;
	struct tap {
		const char *wires, *edge;
		bool level, serial;
	} tap;
	size_t count, first;
	const char *want;
} signals[] = {
/* clang-format off */
#define SERIAL(wire, edge, level) { wire, edge, level, true }
#define AT_EDGE(wires, edge, level) { wires, edge, level, false }
#define CHANGES(wires) { wires, NULL, 0, false }

#define ASI SERIAL("ASI", "ACK", 1)
	{ "serial-column: the first bit is top left", "serial-column,chain=4", { 0, 0, WHITE }, ASI,
		256, 0, "7F FF*255" },
	{ "serial-column: the last bit is bottom right", "serial-column,chain=4", { 127, 15, WHITE },
		ASI, 256, 0, "FF*255 FE" },
	{ "serial-column: 32 bits a board", "serial-column", { 17, 8, WHITE }, ASI,
		64, 4, "FF FF FF 7F" },
	{ "serial-column: on the falling edge", "serial-column,edge=falling", { 0, 1, WHITE },
		SERIAL("ASI", "ACK", 0), 64, 0, "BF FF*63" },
	{ "serial-column: KA is lowest, and set before the strobe", "serial-column", { 0 },
		AT_EDGE("KA KB KC KD", "ASTB", 1), 16, 0, "0 1 2 3 4 5 6 7 8 9 A B C D E F" },
	{ "serial-column: select, strobe, light, dark", "serial-column", { 0 },
		CHANGES("KA KB KC KD ASTB INHEX"), 79, 0, "30 20 00 20  21 31 21 01 21  22" },

#define WRITES AT_EDGE("D0-7 A0-4", "WR", 1)
	{ "latch-bus: dark, the bytes, lit", "latch-bus,chain=6", { 0, 0, WHITE }, WRITES,
		16 * 14 + 1, 0, "1810 000 101 200 300 400 500 600 700 800 900 A00 B00 1800 1811" },
	{ "latch-bus: bit 0 of the even port is row 8", "latch-bus,chain=2", { 19, 8, WHITE }, WRITES,
		16 * 6 + 1, 3 * 6, "1813 000 100 201 300 1803" },
	{ "latch-bus: the twelfth section, and dark at the end", "latch-bus,chain=12",
		{ 191, 7, WHITE }, WRITES, 16 * 26 + 1, 16 * 26 - 3, "1600 1780 180F 181F" },

#define MATRIX CHANGES("COL0-4 ROW0-6")
	{ "direct-matrix: select, set, clear", "direct-matrix:5x7", { 0, 0, WHITE }, MATRIX,
		16, 0, "FC0 FC1 FC0 FE0 FA0 FE0" },
	{ "direct-matrix: the other polarities", "direct-matrix,row-active=high,column-active=low",
		{ 0, 0, WHITE }, MATRIX, 16, 0, "03F 03E 03F 01F 05F" },
	{ "direct-matrix: COL0 on the right", "direct-matrix,col0=right", { 0, 0, WHITE }, MATRIX,
		16, 0, "FC0 FD0 FC0" },
	{ "direct-matrix: by columns", "direct-matrix,scan=columns", { 1, 6, WHITE }, MATRIX,
		12, 0, "FE1 FE0 FE2 7E2 FE2 FE0 FE4" },
	{ "direct-matrix: rows 1, 3, 5, 7, then 2, 4, 6", "direct-matrix,interlace=1", { 0 },
		CHANGES("ROW0-6"), 14, 0, "7E 7F 7B 7F 6F 7F 3F 7F  7D 7F 77 7F 5F 7F" },
	{ "direct-matrix: interlaced columns", "direct-matrix,scan=columns,interlace=1", { 0 },
		CHANGES("COL0-4"), 10, 0, "01 0 04 0 10 0  02 0 08 0" },
	{ "direct-matrix: the second band has its own columns", "direct-matrix,segments=2",
		{ 1, 4, WHITE }, CHANGES("COL0-9 ROW0-3"), 10, 0, "3800 3840 3800 3C00 3400" },

#define STEPS AT_EDGE("D0-7", "BLANK", 0)
	{ "bicolor: red", "bicolor", { 0, 0, RED }, STEPS, 512, 0, "01*4 0*508" },
	{ "bicolor: red-orange", "bicolor", { 0, 0, 0xff4500 }, STEPS, 512, 0, "01*3 10 0*508" },
	{ "bicolor: orange", "bicolor", { 0, 0, 0xffa500 }, STEPS, 512, 0, "01*2 10*2 0*508" },
	{ "bicolor: yellow-green", "bicolor", { 0, 0, 0x9acd32 }, STEPS, 512, 0, "01 10*3 0*508" },
	{ "bicolor: green", "bicolor", { 0, 0, GREEN }, STEPS, 512, 0, "10*4 0*508" },
	{ "bicolor: slot, then group, then column", "bicolor", { 2, 7, RED }, STEPS,
		512, 0, "0*36 08*4 0*472" },
	{ "bicolor: the counter's upper bits", "bicolor", { 0 }, AT_EDGE("G0 G1 C0-4", "BLANK", 0),
		512, 0, "0*4 1*4 2*4 3*4 4*4 5*4" },
	{ "bicolor: every assumption reversed", "bicolor,group0=bottom,dot0=bottom,d0=green",
		{ 0, 0, RED }, STEPS, 512, 0, "0*12 80*4 0*496" },

#define DATA SERIAL("DATA", "CLK", 1)
	{ "hub12: top left", "hub12", { 0, 0, WHITE }, DATA, 64, 0, "FF FF FF 7F FF*60" },
	{ "hub12: two panels", "hub12,chain=2", { 0, 0, WHITE }, DATA, 128, 0, "FF FF FF 7F FF*124" },
	{ "hub12: shift, latch, address, light", "hub12", { 0 }, CHANGES("A B LAT OE"),
		19, 0, "4 0 8 0  4 0 1 9 1  5 1 2 A 2  6 2 3 B 3" },
	{ "hub12: the far panel of a serpentine hangs upside down",
		"hub12,chain=2,rows=2,serpentine=yes", { 31, 31, WHITE }, DATA,
		128, 0, "FF FF FF 7F FF*124" },

	{ "hub08: red on R1", "hub08", { 0, 0, RED }, SERIAL("R1", "CLK", 1),
		128, 0, "7F FF*127" },
	{ "hub08: and not on G1", "hub08", { 0, 0, RED }, SERIAL("G1", "CLK", 1),
		128, 0, "FF*128" },
	{ "hub08: 1 is lit", "hub08,data-active=high", { 63, 1, RED }, SERIAL("R1", "CLK", 1),
		128, 0, "0*15 01 0*112" },
	{ "hub08: row 16 is on R2 and G2", "hub08:64x32", { 1, 16, GREEN },
		AT_EDGE("R1 G1 R2 G2", "CLK", 1), 1024, 0, "F 7 F*1022" },
	{ "hub08: a red panel shows green too", "hub08,leds=red", { 0, 0, GREEN },
		AT_EDGE("R1 G1", "CLK", 1), 1024, 0, "2 3*1023" },
	{ "hub08: address, latch, light", "hub08", { 0 }, CHANGES("A B C D LAT OE"),
		79, 0, "30 20 00 20  21 31 21 01 21  22" },
	/* clang-format on */
};

static void signals_match(void **state)
{
	const struct signal *row = *state;
	struct scope *scope = scope_attach(row->board);

	paint(scope->picture, row->dot.x, row->dot.y, row->dot.color);
	scope_scan(scope, &TONE_PLAIN);

	struct samples *got = scope_sample(scope, row->tap.wires, row->tap.edge, row->tap.level);

	if (row->tap.serial)
		samples_pack(got);
	assert_samples(got, row->first, row->want);
	assert_int_equal(got->count, row->count);
}

/* Two bytes a column, top row first. Each is made to hold its own number, counting from 1. */
static void serial_column_takes_bytes_1_2_33_34(void **state)
{
	struct scope *scope = scope_attach("serial-column,chain=4");

	for (int x = 0; x < 128; x++)
		for (int y = 0; y < 16; y++)
			paint(scope->picture, x, y,
				(2 * x + y / 8 + 1) & 0x80 >> y % 8 ? 0 : WHITE);
	scope_scan(scope, &TONE_PLAIN);

	struct samples *got = samples_pack(scope_sample(scope, "ASI", "ACK", 1));

	assert_samples(got, 0, "01 02 21 22 41 42 61 62 81 82 A1 A2 C1 C2 E1 E2  03 04 23 24");
}

static void direct_matrix_draws_the_letter_a(void **state)
{
	static const uint8_t glyph[] = { 0x04, 0x0a, 0x11, 0x11, 0x1f, 0x11, 0x11 };
	struct scope *scope = scope_attach("direct-matrix:5x7,dwell-us=20");

	for (int y = 0; y < 7; y++)
		for (int x = 0; x < 5; x++)
			paint(scope->picture, x, y, glyph[y] & 0x10 >> x ? WHITE : 0);
	scope_scan(scope, &TONE_PLAIN);

	struct samples *got = scope_sample(scope, "COL4 COL3 COL2 COL1 COL0", NULL, 0);

	assert_samples(got, 0, "04 0 0A 0 11 0 11 0 1F 0 11 0 11 0");
	assert_int_equal(got->at_ns[1] - got->at_ns[0], 20000 + PORT_STEP_NS);
}

static void hub12_puts_every_pixel_where_the_formula_says(void **state)
{
	for (int i = 0; i < 64 * 16; i += 7) {
		struct scope *scope = scope_attach("hub12,chain=2");
		int x = i % 64, y = i / 64;

		paint(scope->picture, x, y, WHITE);
		scope_scan(scope, &TONE_PLAIN);

		struct samples *got = samples_pack(scope_sample(scope, "DATA", "CLK", 1));

		assert_int_equal(
			got->values[32 * (y % 4) + 4 * (x / 8) + 3 - y / 4], 0xff ^ 0x80 >> x % 8);
	}
}

/* These are calculated rates, in virtual time. */
static const struct pace {
	const char *board;
	int lines, hertz; /* the rate is the least allowed with no dwell-us, or else the nearest */
} paces[] = {
	{ "serial-column,chain=4", 16, 50 },
	{ "serial-column,chain=32", 16, 50 },
	{ "latch-bus,chain=12", 16, 50 },
	{ "direct-matrix:1x127", 127, 50 },
	{ "bicolor", 128, 50 },
	{ "hub12,chain=32", 4, 50 },
	{ "hub08,chain=16", 16, 50 },
	{ "latch-bus,chain=6,dwell-us=1235", 16, 50 },
	{ "direct-matrix:8x32,dwell-us=1300", 32, 24 },
	{ "direct-matrix:8x32,dwell-us=1300,segments=4", 8, 96 },
	{ "bicolor,dwell-us=38", 128, 50 },
};

static void keeps_its_pace(void **state)
{
	const struct pace *row = *state;
	struct scope *scope = scope_attach(row->board);

	scope_scan(scope, &TONE_PLAIN);

	double duration_ns = scope->report.duration_ns;

	if (strstr(row->board, "dwell-us"))
		assert_int_equal(lround(NS_PER_S / duration_ns), row->hertz);
	else
		assert_true(NS_PER_S / duration_ns >= row->hertz);
	assert_int_equal(lround(duration_ns / scope->report.longest_line_ns), row->lines);
	assert_contains(scope->board->driver->faster, "dwell-us");
}

static const struct refusal_row {
	const char *board, *message;
} refusals[] = {
	{ "serial-column:128x16", "\"128x16\", but one serial-column module is always 32x16" },
	{ "hub12:big", "always 32x16. Leave the size out." },
	{ "latch-bus,chain=13", "from 1 to 12" },
	{ "direct-matrix:5x7,segments=8", "segments is 8, but the matrix has only 7 rows" },
	{ "direct-matrix:5x7,scan=columns,segments=6", "only 5 columns. Use 5 or fewer." },
	{ "direct-matrix:64x32,segments=2", "needs 144 wires, and a node has 128. Use fewer" },
	{ "hub08:64x8", "cannot be 8 rows high. Give a height of 16 or 32." },
	{ "tv-wall,screen=5", "from 1 to 4" },
};

static void refuses(void **state)
{
	const struct refusal_row *row = *state;
	struct error err;

	assert_null(board_create(row->board, &err));
	assert_contains(err.message, row->message);
}

int main(void)
{
	tests_set_teardown(scope_teardown);
	TEST_ROWS(signals_match, signals);
	TEST(serial_column_takes_bytes_1_2_33_34);
	TEST(direct_matrix_draws_the_letter_a);
	TEST(hub12_puts_every_pixel_where_the_formula_says);
	TEST_ROWS(keeps_its_pace, paces);
	TEST_ROWS(refuses, refusals);
	return tests_run();
}
