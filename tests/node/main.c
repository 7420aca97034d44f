/* The real program with no server. Its traces are read here with none of the node's code. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "proto/os/file.h"
#include "tests/support/child.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

enum {
	R1,
	G1,
	B1,
	R2,
	G2,
	B2,
	A,
	B,
	C,
	D,
	E,
	CLK,
	LAT,
	OE,
	WIRES
};

static const char *const names[WIRES] = { "R1", "G1", "B1", "R2", "G2", "B2", "A", "B", "C", "D",
	"E", "CLK", "LAT", "OE" };

#define CLOCKS_MAX 128

/* One spell of OE low, and the clocks that were latched for it. */
struct flash {
	int address, clock_count;
	uint8_t clocks[CLOCKS_MAX];
	int64_t ns;
};

static struct trace {
	char codes[WIRES][8];
	unsigned levels;
	int64_t now_ns, changed_ns[WIRES];
	struct flash shifting, latched, flashes[2 * 32 * 11];
	int flash_count;
} trace;

static struct child node;

static void take_change(int wire, bool level)
{
	bool lit = !(trace.levels >> OE & 1);

	trace.levels = (trace.levels & ~(1U << wire)) | (unsigned)level << wire;
	if (trace.now_ns == 0)
		return;
	if (wire <= B2)
		assert_true(trace.changed_ns[CLK] < trace.now_ns);
	if (wire == CLK && level) {
		for (int data = R1; data <= B2; data++)
			assert_true(trace.changed_ns[data] < trace.now_ns);
		assert_in_range(trace.shifting.clock_count, 0, CLOCKS_MAX - 1);
		trace.shifting.clocks[trace.shifting.clock_count++] = trace.levels & 0x3f;
	}
	if (wire == LAT || (wire >= A && wire <= E))
		assert_true(!lit && trace.changed_ns[OE] < trace.now_ns);
	if (wire == LAT && level) {
		trace.latched = trace.shifting;
		trace.shifting.clock_count = 0;
	}
	if (wire == OE && level) {
		trace.latched.address = trace.levels >> A & 0x1f;
		trace.latched.ns = trace.now_ns - trace.changed_ns[OE];
		trace.flashes[trace.flash_count++ % ARRAY_LEN(trace.flashes)] = trace.latched;
	}
	trace.changed_ns[wire] = trace.now_ns;
}

static void take_line(const char *line)
{
	char code[8], name[8];
	bool declares = sscanf(line, "$var wire 1 %7s %7s $end", code, name) == 2;

	if (*line == '#') {
		int64_t stamp_ns = strtoll(line + 1, NULL, 10);

		assert_true(stamp_ns > trace.now_ns || stamp_ns == 0);
		trace.now_ns = stamp_ns;
	}
	for (int wire = 0; wire < WIRES; wire++) {
		if (declares && strcmp(name, names[wire]) == 0)
			memcpy(trace.codes[wire], code, sizeof code);
		if (strchr("01", *line) && strcmp(line + 1, trace.codes[wire]) == 0)
			take_change(wire, *line == '1');
	}
}

static void read_trace(void)
{
	struct error err;
	size_t size;
	char *text = file_read(scratch_path("out.vcd"), 1 << 28, &size, &err), *rest;

	assert_ok(text, &err);
	assert_contains(text, "$timescale 1 ns $end");
	assert_int_equal(text[size - 1], '\n');
	memset(&trace, 0, sizeof trace);
	for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
		take_line(line);
	for (int wire = 0; wire < WIRES; wire++)
		assert_string_not_equal(trace.codes[wire], "");
	assert_true(trace.levels >> OE & 1);
	free(text);
}

static const struct dot {
	const char *name, *board;
	int width, height, x, y;
	struct rgb color;
	int address, bits, duty;
} dots[] = {
	{ "(2,17) red", "hub75:64x32", 64, 32, 2, 17, { 255, 0, 0 }, 1, 0x08, 2047 },
	{ "half green is 22% of the light", "hub75:32x16", 32, 16, 0, 7, { 0, 128, 0 }, 7, 0x02,
		449 },
	{ "the E line", "hub75:64x64", 64, 64, 63, 52, { 0, 0, 255 }, 20, 0x20, 2047 },
	{ "a chain", "hub75:64x32,chain=2", 128, 32, 70, 0, { 255, 0, 255 }, 0, 0x05, 2047 },
};

static void show_dot(const struct dot *dot, const char *scans)
{
	uint8_t file[32 + 3 * 128 * 64] = { 0 };
	size_t header = sprintf((char *)file, "P6\n%d %d\n255\n", dot->width, dot->height);
	char port[512];

	memcpy(file + header + 3 * (dot->y * dot->width + dot->x), &dot->color, 3);
	snprintf(port, sizeof port, "vcd:%s", scratch_path("out.vcd"));
	CHILD_START(&node, "LAMPWALL_NODE", "--board", dot->board, "--port", port, "--scans", scans,
		"--show", scratch_file("dot.ppm", file, header + 3 * dot->width * dot->height));
}

static void traces(void **state)
{
	const struct dot *dot = *state;

	show_dot(dot, "2");
	assert_int_equal(child_finish(&node, 0), 0);
	assert_contains(child_output(&node), "2 scans, refresh ");
	read_trace();
	assert_int_equal(trace.flash_count, 2 * (dot->height / 2) * 11);
	for (int i = 0; i < trace.flash_count; i++) {
		const struct flash *flash = &trace.flashes[i];
		int plane = i % 11;
		uint8_t want[CLOCKS_MAX] = { 0 };

		if (flash->address == dot->address && dot->duty >> plane & 1)
			want[dot->x] = dot->bits;
		assert_int_equal(flash->address, i / 11 % (dot->height / 2));
		assert_int_equal(flash->ns, 130 << plane);
		assert_int_equal(flash->clock_count, dot->width);
		assert_memory_equal(flash->clocks, want, dot->width);
	}
}

static void a_signal_leaves_a_whole_dark_trace(void **state)
{
	const char *path = scratch_path("out.vcd");
	struct stat status;

	show_dot(&dots[0], "2000000000");
	AWAIT(stat(path, &status) == 0 && status.st_size > 0);
	assert_int_equal(child_finish(&node, SIGINT), 0);
	read_trace();
	assert_int_equal(trace.flash_count, 16 * 11 * strtol(child_output(&node), NULL, 10));
}

static const char *white_dot(void)
{
	static const char file[] = "P3 1 1 1 1 1 1";

	return scratch_file("white.ppm", file, strlen(file));
}

static void the_simulator_reports_on_a_scaled_picture(void **state)
{
	CHILD_START(&node, "LAMPWALL_NODE", "--board", "hub75", "--show", white_dot());
	assert_int_equal(child_finish(&node, 0), 0);
	assert_string_equal(child_output(&node),
		"1 scan, refresh 201.7 Hz, longest line 309.9 us, ghost light 0 ns\n");
}

static void a_slow_board_draws_a_warning(void **state)
{
	CHILD_START(
		&node, "LAMPWALL_NODE", "--board", "hub75:64x64,chain=16", "--show", white_dot());
	assert_int_equal(child_finish(&node, 0), 0);
	assert_contains(child_output(&node), "warning: The board refreshes below 50 Hz. ");
}

static void a_full_disk_is_a_failure(void **state)
{
	CHILD_START(&node, "LAMPWALL_NODE", "--board", "hub75", "--show", white_dot(), "--port",
		"vcd:/dev/full");
	assert_int_equal(child_finish(&node, 0), 1);
	assert_contains(child_output(&node), "Cannot write /dev/full");
}

static const struct command {
	const char *name;
	int status;
	const char *says;
	const char *words[10];
} commands[] = {
	{ "help lists options", 0, ",chain=N", { "--help" } },
	{ "help lists ports", 0, "vcd:FILE", { "--help" } },
	{ "version", 0, "lampwall-node " LAMPWALL_VERSION, { "--version" } },
	{ "no flags", 2, "--board is missing", { NULL } },
	{ "unknown flag", 2, "--bored", { "--bored", "hub75" } },
	{ "unknown board", 2, "--board: There is no board", { "--board=x" } },
	{ "unknown port", 2, "--port: There is no port", { "--board=hub75", "--port=x" } },
	{ "no name", 2, "--name is missing", { "--board=hub75" } },
	{ "bad name", 2, "--name: ", { "--board=hub75", "--name=a\nb" } },
	{ "no key", 2, "--join-key-file is missing", { "--board=hub75", "--name=a" } },
	{ "scans alone", 2, "Add --show", { "--board=hub75", "--scans=2" } },
	{ "no scans", 2, "--scans is \"0\"", { "--board=hub75", "--show=a", "--scans=0" } },
	{ "no scheme", 2, "tcp://HOST:PORT", { "--board=hub75", "--server=localhost:5570" } },
	{ "no port number", 2, "tcp://HOST:PORT", { "--board=hub75", "--server=tcp://localhost" } },
	{ "bare IPv6", 2, "tcp://HOST:PORT", { "--board=hub75", "--server=tcp://::1:5570" } },
	{ "missing picture", 1, "Cannot read /missing.ppm",
		{ "--board=hub75", "--show=/missing.ppm" } },
	{ "missing key", 1, "Cannot read /missing.key",
		{ "--board=hub75", "--name=a", "--state=/dev/null",
			"--join-key-file=/missing.key" } },
};

static void answers(void **state)
{
	const struct command *row = *state;

	child_start(&node, "LAMPWALL_NODE", row->words);
	assert_int_equal(child_finish(&node, 0), row->status);
	assert_contains(child_output(&node), row->says);
}

static int clean_up(void **state)
{
	child_kill(&node);
	scratch_clear();
	return 0;
}

int main(void)
{
	tests_set_teardown(clean_up);
	TEST_ROWS(traces, dots);
	TEST(a_signal_leaves_a_whole_dark_trace);
	TEST(the_simulator_reports_on_a_scaled_picture);
	TEST(a_slow_board_draws_a_warning);
	TEST(a_full_disk_is_a_failure);
	TEST_ROWS(answers, commands);
	return tests_run();
}
