/* Drives the model by hand, rightly and wrongly, with the wires in an order of the test's own. */
#include <string.h>

#include "node/boards/board.h"
#include "tests/support/test.h"

enum {
	OE,
	LAT,
	CLK,
	A,
	R1,
	G1,
	B1,
	R2,
	G2,
	B2
};

static const struct wire wires[] = { { "OE", true }, { "LAT", false }, { "CLK", false },
	{ "A", false }, { "R1", false }, { "G1", false }, { "B1", false }, { "R2", false },
	{ "G2", false }, { "B2", false } };

#define SIDE 4

static struct port *connect_panel(const struct wire *list, int count, struct error *err)
{
	static struct board *board;

	if (!board)
		board = board_create("hub75:4x4,planes=1", err);
	assert_ok(board, err);
	return sim_port.open(NULL,
		&(struct port_load){ .spec = &board->spec,
			.width = SIDE,
			.height = SIDE,
			.wires = list,
			.wire_count = count },
		err);
}

static struct port *open_panel(void)
{
	struct error err;
	struct port *port = connect_panel(wires, ARRAY_LEN(wires), &err);

	assert_ok(port, &err);
	return port;
}

static struct scan_report finish(struct port *port, struct image *seen)
{
	struct scan_report report;
	struct error err;

	assert_ok(sim_port.end_scan(port, &report, &err), &err);
	sim_port.read_light(port, seen);
	assert_ok(sim_port.close(port, &err), &err);
	return report;
}

/* A capital raises a pin, and a small letter lowers it: OE, LAT, CLK, A, R1. A dot waits 1 µs. */
static void play(struct port *port, const char *script)
{
	static const char letters[] = "oOlLcCaArR";

	for (; *script; script++) {
		const char *letter = strchr(letters, *script);

		if (letter)
			port_set(port, one_wire((letter - letters) / 2), (letter - letters) % 2);
		else if (*script == '.')
			port_wait(port, 1000);
	}
}

/* Shifts one red bit to x = 2. */
#define LOAD "RCc rCc "

static const struct sequence {
	const char *name, *script;
	bool ghosts;
	uint32_t row_0, row_1; /* at x = 2 */
} sequences[] = {
	{ "by the book", LOAD "Ll . o.O", false, 0xff0000, 0 },
	{ "the second row", LOAD "A Ll . o.O", false, 0, 0xff0000 },
	{ "never latched", LOAD ". o.O", false, 0, 0 },
	{ "never enabled", LOAD "Ll .", false, 0, 0 },
	{ "shifting while lit is allowed", LOAD "Ll . o RCcCcCc O", false, 0xff0000, 0 },
	{ "latching the same data while lit", LOAD "Ll . o.Ll.O", false, 0xff0000, 0 },
	{ "the address changes while lit", LOAD "Ll . o.A.O", true, 0xff0000, 0xff0000 },
	{ "latched while lit", LOAD "oLl.O", true, 0xfd0000, 0 },
	{ "lit straight after the address", LOAD "Ll . Ao.O", true, 0, 0xff0000 },
	{ "lit straight after the latch", LOAD "Lo.O", true, 0xff0000, 0 },
	{ "shifting through an open latch", "RCc L . o rC.O", true, 0xfb0000, 0 },
};

static void sees(void **state)
{
	const struct sequence *row = *state;
	struct image *seen = image_create(SIDE, SIDE);
	struct port *port = open_panel();

	play(port, row->script);
	assert_int_equal(finish(port, seen).ghost_ns > 0, row->ghosts);
	assert_int_equal(pixel_at(seen, 2, 0), row->row_0);
	assert_int_equal(pixel_at(seen, 2, 1), row->row_1);
	image_destroy(seen);
}

static struct scan_report babble(
	uint64_t seed, void (*shift)(struct port *, const struct burst *), struct image *seen)
{
	struct port *port = open_panel();

	for (int step = 0; step < 200; step++) {
		uint8_t values[2 * SIDE];
		struct burst burst = { { R1, step % 5 ? 6 : 3 }, CLK, values,
			seeded_between(&seed, 0, sizeof values) };

		for (size_t i = 0; i < sizeof values; i++)
			values[i] = seeded_between(&seed, 0, step % 7 ? 63 : 255);
		shift(port, &burst);
		for (int change = 0; change < 3; change++) {
			int wire = seeded_between(&seed, OE, B2);

			port_set(port, one_wire(wire), seeded_between(&seed, 0, 1));
		}
	}
	return finish(port, seen);
}

static void a_burst_equals_its_edges(void **state)
{
	struct image *quick = image_create(SIDE, SIDE), *slow = image_create(SIDE, SIDE);

	for (uint64_t seed = 1; seed <= 100; seed++) {
		struct scan_report got = babble(seed, port_shift, quick);
		struct scan_report want = babble(seed, port_shift_by_edges, slow);

		assert_int_equal(got.duration_ns, want.duration_ns);
		assert_int_equal(got.ghost_ns, want.ghost_ns);
		assert_images_equal(quick, slow);
	}
	image_destroy(quick);
	image_destroy(slow);
}

static void refuses_a_wire_that_the_board_lacks(void **state)
{
	struct error err;

	assert_null(connect_panel(&(struct wire){ "STB", false }, 1, &err));
	assert_contains(err.message, "no pin STB");
}

int main(void)
{
	TEST_ROWS(sees, sequences);
	TEST(a_burst_equals_its_edges);
	TEST(refuses_a_wire_that_the_board_lacks);
	return tests_run();
}
