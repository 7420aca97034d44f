/* The driver's pins against the panels' own rules, with no model in between. */
#include <stdlib.h>
#include <string.h>

#include "node/boards/board.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define STATES_MAX 100000

/* A port that keeps every state of the wires, and how long each was held. */
static struct recording {
	struct port port;
	struct board *board;
	size_t count;
	uint32_t states[STATES_MAX];
	int64_t held_ns[STATES_MAX];
} tape;

static void record_set(struct port *port, struct bus bus, uint32_t value)
{
	uint32_t mask = ((1U << bus.count) - 1) << bus.first, was = tape.states[tape.count - 1];

	assert_true(tape.count < STATES_MAX);
	tape.held_ns[tape.count] = 0;
	tape.states[tape.count++] = (was & ~mask) | (value << bus.first & mask);
}

static void record_wait(struct port *port, int64_t ns)
{
	tape.held_ns[tape.count - 1] += ns;
}

static void record_pulse(struct port *port, int wire, int64_t ns)
{
	bool level = tape.states[tape.count - 1] >> wire & 1;

	record_set(port, one_wire(wire), !level);
	record_wait(port, ns);
	record_set(port, one_wire(wire), level);
}

static const struct port_driver recorder = {
	.set = record_set,
	.shift = port_shift_by_edges,
	.pulse = record_pulse,
	.wait = record_wait,
};

static uint32_t bit_of(const char *name)
{
	for (int wire = 0; wire < tape.board->wire_count; wire++)
		if (strcmp(tape.board->wires[wire].name, name) == 0)
			return 1U << wire;
	fail_now("There is no wire %s.", name);
}

static bool is_high(size_t at, const char *name)
{
	return tape.states[at] & bit_of(name);
}

static bool rises(size_t at, const char *name)
{
	return is_high(at, name) && !is_high(at - 1, name);
}

static void open_board(const char *text)
{
	struct error err;

	board_destroy(tape.board);
	tape.board = board_create(text, &err);
	assert_ok(tape.board, &err);
	tape.port.driver = &recorder;
	tape.count = 1;
	tape.states[0] = bit_of("OE");
}

static void scan_red_dot(int x, int y)
{
	struct image *picture = image_create(tape.board->width, tape.board->height);
	void *prepared = xcalloc(tape.board->prepared_size, 1);

	tape.count = 1;
	*image_at(picture, x, y) = 255;
	tape.board->driver->prepare(tape.board, picture, &TONE_PLAIN, prepared);
	tape.board->driver->scan(tape.board, prepared, &tape.port);
	free(prepared);
	image_destroy(picture);
}

/* The one colour bit in a scan of one plane. */
struct sighting {
	const char *wire;
	int address, clock;
};

static struct sighting find_dot(void)
{
	struct sighting seen = { 0 };

	for (size_t at = 1, address = 0, clock = 0; at < tape.count; at++) {
		for (int wire = 0; rises(at, "CLK") && wire < tape.board->wire_count; wire++) {
			const char *name = tape.board->wires[wire].name;

			if (!strpbrk(name, "12") || !is_high(at, name))
				continue;
			assert_null(seen.wire);
			seen = (struct sighting){ name, (int)address, (int)clock };
		}
		clock = rises(at, "OE") ? 0 : clock + rises(at, "CLK");
		address += rises(at, "OE");
	}
	if (!seen.wire)
		fail_now("No colour bit was clocked.");
	return seen;
}

static const struct dot {
	const char *settings;
	int x, y;
	struct sighting want;
} dots[] = {
	{ "64x32", 2, 17, { "R2", 1, 2 } },
	{ "32x16,layout=stripe", 3, 1, { "R1", 1, 35 } },
	{ "32x16,layout=checkered", 3, 1, { "R1", 1, 19 } },
	{ "32x16,layout=z-stripe", 3, 1, { "R1", 1, 3 } },
	{ "32x16,layout=z-stripe-uneven", 3, 1, { "R1", 1, 11 } },
	{ "64x32,layout=z-stripe", 19, 30, { "R2", 6, 43 } },
	{ "32x16,layout=stripe,chain=2", 35, 1, { "R1", 1, 99 } },
	{ "64x32,parallel=2", 2, 49, { "R2_2", 1, 2 } },
	{ "64x32,parallel=3", 5, 64, { "R1_3", 0, 5 } },
	{ "32x16,chain=4,rows=2", 0, 0, { "R1", 0, 64 } },
	{ "32x16,chain=4,rows=2,serpentine=yes", 63, 31, { "R1", 0, 0 } },
	{ "32x16,chain=2,rotate=1:180", 63, 15, { "R1", 0, 32 } },
	{ "32x32,rotate=90", 31, 1, { "R1", 0, 1 } },
	{ "32x16,chain=2,order=2:gbr", 0, 0, { "B1", 0, 0 } },
	{ "32x16,chain=3,order=gbr/2:grb", 32, 0, { "G1", 0, 32 } },
};

static void a_dot_has_its_wire_address_and_clock(void **state)
{
	const struct dot *row = *state;
	char text[100];

	snprintf(text, sizeof text, "hub75:%s,planes=1", row->settings);
	open_board(text);
	scan_red_dot(row->x, row->y);

	struct sighting seen = find_dot();

	assert_string_equal(seen.wire, row->want.wire);
	assert_int_equal(seen.address, row->want.address);
	assert_int_equal(seen.clock, row->want.clock);
}

/* A quarter-scan stripe panel whose rows 0-3 trade places with 4-7, and 8-11 with 12-15. */
static void an_unknown_panel_is_driven_from_a_file(void **state)
{
	static const char layout[] = "address,row,from,to\n0,0,0,31\n0,4,0,31\n";
	char text[SPEC_SIZE];

	snprintf(text, sizeof text, "hub75:32x16,planes=1,layout-file=%s",
		scratch_file("traded.csv", layout, strlen(layout)));
	open_board(text);
	for (int pixel = 0; pixel < 512; pixel++) {
		scan_red_dot(pixel % 32, pixel / 32);

		struct sighting seen = find_dot();
		int stripe_row =
			8 * (strcmp(seen.wire, "R2") == 0) + 4 * (seen.clock < 32) + seen.address;

		assert_in_range(seen.address, 0, 3);
		assert_in_range(seen.clock, 0, 63);
		assert_int_equal((stripe_row ^ 4) * 32 + seen.clock % 32, pixel);
	}
}

/* Three chips of 16 outputs have 40 LEDs between them. */
static void unused_clocks_are_sent_dark(void **state)
{
	static const char layout[] = "0,none,0,3\n0,0,0,19\n0,none,0,3\n0,0,20,39\n";
	char text[SPEC_SIZE];

	snprintf(text, sizeof text, "hub75:40x4,chain=2,planes=1,layout-file=%s",
		scratch_file("gaps.csv", layout, strlen(layout)));
	open_board(text);
	for (int x = 0; x < 80; x++) {
		scan_red_dot(x, 0);
		assert_int_equal(find_dot().clock, x + 4 * (x / 20 + 1));
	}
}

/* `sent` is the data wire at each rise of A, and `held` is A to E while the row is lit. */
static const struct selection {
	const char *board;
	int row;
	const char *data, *sent, *held;
} selections[] = {
	{ "hub75:4x64,planes=1", 22, "B", "", "01101" },
	{ "hub75:4x8,planes=1,address=one-of-four", 2, "B", "", "11010" },
	{ "hub75:4x8,planes=1,address=ab-shift", 1, "B", "11011", "01000" },
	{ "hub75:4x8,planes=1,address=ab-shift", 0, "B", "11100", "00000" },
	{ "hub75:4x8,planes=1,address=abc-shift", 1, "C", "0010", "00000" },
	{ "hub75:4x8,planes=1,address=abc-step", 0, "C", "1", "00100" },
	{ "hub75:4x8,planes=1,address=abc-step", 3, "C", "0", "00000" },
	{ "hub75:4x64,planes=1,address=sm5266", 18, "B", "00000100", "00001" },
};

static void a_row_is_selected(void **state)
{
	const struct selection *row = *state;
	char sent[40] = "";
	size_t at = 1;

	open_board(row->board);
	scan_red_dot(0, 0);
	for (int lit = 0; lit < row->row || is_high(at, "OE"); lit += rises(at++, "OE"))
		if (lit == row->row && rises(at, "A"))
			sent[strlen(sent)] = "01"[is_high(at, row->data)];
	assert_string_equal(sent, row->sent);
	for (int pin = 0; pin < 5; pin++)
		assert_int_equal(is_high(at, (char[]){ "ABCDE"[pin], 0 }), row->held[pin] - '0');
}

static const struct start_up {
	const char *board;
	int count;
	uint16_t words[3];
	int first_latched[3];
} start_ups[] = {
	{ "hub75:64x32", 0, { 0 }, { 0 } },
	{ "hub75:64x32,chip=fm6126a", 2, { 0x7fff, 0x0040 }, { 53, 52 } },
	{ "hub75:32x16,chain=2,chip=fm6127", 3, { 0xffce, 0xe062, 0x5f00 }, { 53, 52, 54 } },
};

static void every_scan_configures_the_chips_first(void **state)
{
	static const char *const colors[] = { "R1", "G1", "B1", "R2", "G2", "B2" };
	const struct start_up *row = *state;
	size_t at = 1;
	int clock = 0;

	open_board(row->board);
	scan_red_dot(0, 0);
	scan_red_dot(0, 0);
	for (; clock < 64 * row->count; at++) {
		assert_true(at < tape.count);
		assert_true(is_high(at, "OE"));
		if (!rises(at, "CLK"))
			continue;
		assert_int_equal(is_high(at, "LAT"), clock % 64 >= row->first_latched[clock / 64]);
		for (size_t i = 0; i < ARRAY_LEN(colors); i++)
			assert_int_equal(is_high(at, colors[i]),
				row->words[clock / 64] >> (15 - clock % 16) & 1);
		clock++;
	}
	while (!rises(at, "CLK"))
		at++;
	assert_false(is_high(at, "LAT"));
	for (; is_high(at, "OE"); at++)
		clock += rises(at, "CLK");
	assert_int_equal(clock, 64 * (row->count + 1)); /* and one row */
}

static void a_clocked_latch_covers_the_last_three_clocks(void **state)
{
	int clock = -128; /* two registers come first */

	open_board("hub75:64x2,planes=2,chip=fm6126a,latch=clocked");
	scan_red_dot(0, 0);
	for (size_t at = 1; at < tape.count; at++)
		if (rises(at, "CLK") && clock++ >= 0)
			assert_int_equal(is_high(at, "LAT"), (clock - 1) % 64 >= 61);
	assert_int_equal(clock, 128);
}

static const struct timing {
	const char *board;
	int planes, lowest_ns, blanking_ns, total_ns;
} timings[] = {
	{ "hub75:4x2", 11, 130, 60, 266110 },
	{ "hub75:4x2,planes=3,plane-ns=1000,blanking-ns=500", 3, 1000, 500, 7000 },
};

static void each_plane_is_lit_twice_as_long(void **state)
{
	const struct timing *row = *state;
	int64_t plane = 0, total_ns = 0;

	open_board(row->board);
	scan_red_dot(0, 0);
	for (size_t at = 1; at < tape.count; at++) {
		if (is_high(at, "OE"))
			continue;
		assert_int_equal(tape.held_ns[at - 1], row->blanking_ns);
		assert_int_equal(tape.held_ns[at], row->lowest_ns << plane++);
		total_ns += tape.held_ns[at];
	}
	assert_int_equal(plane, row->planes);
	assert_int_equal(total_ns, row->total_ns);
}

int main(void)
{
	TEST_ROWS(a_dot_has_its_wire_address_and_clock, dots);
	TEST(an_unknown_panel_is_driven_from_a_file);
	TEST(unused_clocks_are_sent_dark);
	TEST_ROWS(a_row_is_selected, selections);
	TEST_ROWS(every_scan_configures_the_chips_first, start_ups);
	TEST(a_clocked_latch_covers_the_last_three_clocks);
	TEST_ROWS(each_plane_is_lit_twice_as_long, timings);
	return tests_run();
}
