/* The one-bit boards' models, driven by hand rightly and wrongly, and then by their drivers. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/node/scope.h"
#include "tests/support/test.h"

static struct {
	struct board *board;
	struct port *port;
	struct image *seen;
} bench;

static void connect_model(const char *board)
{
	struct error err;

	bench.board = board_create(board, &err);
	assert_ok(bench.board, &err);
	bench.port = board_connect(bench.board, &sim_port, NULL, &err);
	assert_ok(bench.port, &err);
	bench.seen = image_create(bench.board->width, bench.board->height);
}

static int teardown(void **state)
{
	struct error err;
	bool closed = board_disconnect(bench.board, bench.port, &err);

	board_destroy(bench.board);
	image_destroy(bench.seen);
	return closed ? 0 : -1;
}

/* "A=1" sets a wire, "D0:8=1F" eight of them, "CLK" pulses one, "CLK*4" four times; "." waits. */
static void play_word(char *word)
{
	char *value = word, *width, *times;

	if (*word == '.') {
		port_wait(bench.port, 1000);
		return;
	}
	width = times = strsep(&value, "=");
	strsep(value ? &width : &times, ":*");

	int wire = wire_named(bench.board, word);

	if (value)
		port_set(bench.port, (struct bus){ wire, width ? (int)strtol(width, NULL, 10) : 1 },
			strtoul(value, NULL, 16));
	for (long left = times ? strtol(times, NULL, 10) : 1; !value && left > 0; left--)
		port_pulse(bench.port, wire, PORT_STEP_NS);
}

static struct scan_report play(const char *script)
{
	char *copy = xstrdup(script), *rest = copy;
	struct scan_report report;
	struct error err;

	while (rest)
		play_word(strsep(&rest, " "));
	free(copy);
	assert_ok(sim_port.end_scan(bench.port, &report, &err), &err);
	sim_port.read_light(bench.port, bench.seen);
	return report;
}

/* Such as "0,0 1,0", in reading order. */
static const char *lit_pixels(void)
{
	static char text[4096];
	int used = 0;

	text[1] = '\0';
	for (int y = 0; y < bench.seen->height; y++)
		for (int x = 0; x < bench.seen->width && used < 4000; x++)
			if (pixel_at(bench.seen, x, y))
				used += sprintf(text + used, " %d,%d", x, y);
	return text + 1;
}

#define SERIAL "serial-column,dwell-us=1", "ASI=0 ACK ASI=1 ACK*31 "
#define LATCH "latch-bus,dwell-us=1", "D0:13=0101 WR "
#define MATRIX "direct-matrix,dwell-us=1", ""
#define BICOLOR "bicolor,dwell-us=1", "D0=1 "
#define HUB12 "hub12,dwell-us=1", "CLK*24 DATA=0 CLK DATA=1 CLK*103 "
#define HUB08 "hub08,dwell-us=1", "R1=0 CLK R1=1 CLK*63 "

/* Each starts by loading the top left pixel. */
static const struct sequence {
	const char *name, *board, *load, *script;
	bool ghosts;
	const char *lit;
} sequences[] = {
	/* clang-format off */
	{ "serial-column: by the book", SERIAL, "ASTB . INHEX=0 .", false, "0,0" },
	{ "serial-column: never enabled", SERIAL, "ASTB .", false, "" },
	{ "serial-column: shifting while lit", SERIAL, "ASTB . INHEX=0 ACK*5 .", false, "0,0" },
	{ "serial-column: select while lit", SERIAL, "ASTB . INHEX=0 . KA=1 .", true, "0,0 1,0" },
	{ "serial-column: strobe while lit", SERIAL, "ASTB . INHEX=0 . ASI=0 ACK ASTB .", true,
		"0,0 16,15" },
	{ "serial-column: ASTB left high", SERIAL, "ASTB=1 . INHEX=0 . ASI=0 ACK .", true,
		"0,0 16,15" },
	{ "serial-column: no time to settle", SERIAL, "ASTB . KB=1 INHEX=0 .", true, "2,0" },
	{ "serial-column: data that only the rising edge sees", SERIAL,
		"ASI=0 ACK=1 ASI=1 ACK=0 ASTB . INHEX=0 .", false, "16,15" },
	{ "serial-column: and the falling edge does not", "serial-column,dwell-us=1,edge=falling",
		"ACK*32 ACK=0 ", "ASI=0 ACK=1 ASI=1 ACK=0 ASTB . INHEX=0 .", false, "" },

	{ "latch-bus: by the book", LATCH, ". D0:13=1800 WR .", false, "0,0" },
	{ "latch-bus: nothing until WR rises", LATCH, "D0:13=1800 WR=0 .", false, "" },
	{ "latch-bus: column while lit", LATCH, ". D0:13=1800 WR . D0=1 WR .", true, "0,0 1,0" },
	{ "latch-bus: data while lit", LATCH, ". D0:13=1800 WR . D0:13=0102 WR .", true, "0,0 0,1" },
	{ "latch-bus: column and light at once", LATCH, ". D0:13=1803 WR .", true, "3,0" },
	{ "latch-bus: a section that is not there", LATCH, ". D0:13=1800 WR . D0:13=02FF WR .",
		false, "0,0" },

	{ "direct-matrix: by the book", MATRIX, "ROW0=0 . COL0=1 . COL0=0 ROW0=1", false, "0,0" },
	{ "direct-matrix: no row", MATRIX, "COL0=1 .", false, "" },
	{ "direct-matrix: columns not cleared", MATRIX, "ROW0=0 . COL0=1 . ROW0:2=1 .", true,
		"0,0 0,1" },
	{ "direct-matrix: two rows at once", MATRIX, "ROW0:2=0 . COL0=1 .", true, "0,0 0,1" },
	{ "direct-matrix: rows not cleared, by columns", "direct-matrix,dwell-us=1,scan=columns", "",
		"COL0=1 . ROW0=0 . COL0:2=2 .", true, "0,0 1,0" },

	{ "bicolor: by the book", BICOLOR, ". BLANK=0 .", false, "0,0" },
	{ "bicolor: group while lit", BICOLOR, ". BLANK=0 . G0=1 .", true, "0,0 0,4" },
	{ "bicolor: column while lit", BICOLOR, ". BLANK=0 . C4=1 .", true, "0,0 16,0" },
	{ "bicolor: data while lit", BICOLOR, ". BLANK=0 . D5=1 .", true, "0,0 0,1" },

	{ "hub12: by the book", HUB12, "LAT . OE=1 .", false, "0,0" },
	{ "hub12: OE low is dark", HUB12, "LAT .", false, "" },
	{ "hub12: address while lit", HUB12, "LAT . OE=1 . B=1 .", true, "0,0 0,2" },
	{ "hub12: latch while lit", HUB12, "LAT . OE=1 . CLK LAT .", true, "0,0 7,4" },

	{ "hub08: by the book", HUB08, "LAT . OE=0 .", false, "0,0" },
	{ "hub08: address while lit", HUB08, "LAT . OE=0 . D=1 .", true, "0,0 0,8" },
	{ "hub08: latch while lit", HUB08, "LAT . OE=0 . G1=0 CLK LAT .", true, "0,0 63,0" },
	/* clang-format on */
};

static void sees(void **state)
{
	const struct sequence *row = *state;
	char script[256];

	connect_model(row->board);
	snprintf(script, sizeof script, "%s%s", row->load, row->script);
	assert_int_equal(play(script).ghost_ns > 0, row->ghosts);
	assert_string_equal(lit_pixels(), row->lit);
}

static const struct kind_row {
	const char *board;
} kinds[] = { { "serial-column,chain=4" }, { "latch-bus,chain=6" },
	{ "direct-matrix:5x7,scan=columns,interlace=1,segments=2" }, { "bicolor" }, { "hub12" },
	{ "hub08" } };

static struct scan_report scan_red(const struct tone *tone)
{
	void *prepared = xcalloc(bench.board->prepared_size, 1);
	struct scan_report report;
	struct error err;

	image_fill(bench.seen, (struct rgb){ 255, 0, 0 });
	bench.board->driver->prepare(bench.board, bench.seen, tone, prepared);
	assert_ok(board_scan(bench.board, prepared, bench.port, &report, &err), &err);
	sim_port.read_light(bench.port, bench.seen);
	free(prepared);
	return report;
}

static void dims_evenly_at_the_same_rate_and_ends_dark(void **state)
{
	static const double levels[] = { 1, 0.5, 0.1, 0 };
	struct tone tone = TONE_PLAIN;

	connect_model(((const struct kind_row *)*state)->board);
	play(". .");
	assert_string_equal(lit_pixels(), "");

	int64_t full_ns = scan_red(&tone).duration_ns;

	for (size_t i = 0; i < ARRAY_LEN(levels); i++) {
		tone.level = levels[i];

		struct scan_report report = scan_red(&tone);
		long want = lround(255 * pow(levels[i], 1 / 2.2));

		for (int pixel = 0; pixel < bench.seen->width * bench.seen->height; pixel++)
			assert_in_range(bench.seen->pixels[3 * pixel], want, want + (want > 0));
		assert_in_range(report.duration_ns, full_ns * 99 / 100, full_ns * 101 / 100);
		assert_int_equal(report.ghost_ns, 0);
		play(". .");
		assert_string_equal(lit_pixels(), "");
	}
}

/* A crash can come at any point, with a line lit or a write half done. */
static void darkens_from_any_state(void **state)
{
	uint64_t seed = 8;

	connect_model(((const struct kind_row *)*state)->board);
	for (int round = 0; round < 100; round++) {
		scan_red(&TONE_PLAIN);
		for (int change = 0; change < 40; change++) {
			int wire = seeded_between(&seed, 0, bench.board->wire_count - 1);

			port_set(bench.port, one_wire(wire), seeded_between(&seed, 0, 1));
		}
		bench.board->driver->darken(bench.board, bench.port);
		play(".");
		play(". .");
		assert_string_equal(lit_pixels(), "");
	}
}

int main(void)
{
	tests_set_teardown(teardown);
	TEST_ROWS(sees, sequences);
	TEST_ROWS(dims_evenly_at_the_same_rate_and_ends_dark, kinds);
	TEST_ROWS(darkens_from_any_state, kinds);
	return tests_run();
}
