#include "node/boards/board.h"
#include "tests/support/test.h"

static const struct good_board {
	const char *name;
	int width, height;
} good_boards[] = {
	{ "hub75", 64, 32 },
	{ "hub75:32x16", 32, 16 },
	{ "hub75:64x64,chain=3", 192, 64 },
	{ "hub75,chain=2", 128, 32 },
	{ "HUB75: 80 X 40, Chain = 2", 160, 40 },
};

static void reads_board(void **state)
{
	const struct good_board *row = *state;
	struct error err;
	struct board *board = board_create(row->name, &err);

	assert_ok(board, &err);
	assert_int_equal(board->width, row->width);
	assert_int_equal(board->height, row->height);
	board_destroy(board);
}

static const struct toggle {
	const char *name, *option;
	int value;
} toggles[] = {
	{ "hub12,dither=yes", "dither", 1 },
	{ "hub12,serpentine=1", "serpentine", 1 },
	{ "direct-matrix,interlace=Yes", "interlace", 1 },
	{ "e131,sync=0", "sync", 0 },
};

static void a_switch_takes_a_word_or_a_digit(void **state)
{
	const struct toggle *row = *state;
	struct error err;
	struct board *board = board_create(row->name, &err);

	assert_ok(board, &err);
	assert_int_equal(spec_value(&board->spec, row->option), row->value);
	board_destroy(board);
}

struct mistake {
	const char *name, *message;
};

static const struct mistake bad_boards[] = {
	{ "hub76", "no board \"hub76\". Use one of: hub75" },
	{ "hub75:", "Write hub75:WxH" },
	{ "hub75:64", "The size is \"64\"" },
	{ "hub75:0x32", "The size is \"0x32\"" },
	{ "hub75:64x32x2", "The size is \"64x32x2\"" },
	{ "hub75:99999999999x32", "as in hub75:64x32" },
	{ "hub75:64x31", "31 rows high" },
	{ "hub75:64x128", "up to 64" },
	{ "hub75:512x32,chain=64", "32768 LEDs wide" },
	{ "hub75,chain=0", "chain is \"0\". Use a whole number from 1 to 64" },
	{ "hub75,chain=two", "chain is \"two\"" },
	{ "hub75,chain", "chain is \"\"" },
	{ "hub75,chain=2,chain=3", "given twice" },
	{ "hub75,chian=2", "no option \"chian\". Use one of: chain" },
};

static void refuses_board(void **state)
{
	const struct mistake *row = *state;
	struct error err;

	assert_null(board_create(row->name, &err));
	assert_contains(err.message, row->message);
}

static const struct mistake bad_ports[] = {
	{ "gpoi", "no port \"gpoi\". Use one of: sim, vcd" },
	{ "vcd", "Write vcd:FILE" },
	{ "null:file", "Remove \":file\"" },
	{ "sim,fast=1", "no option \"fast\". Remove it" },
};

static void refuses_port(void **state)
{
	const struct mistake *row = *state;
	struct spec spec;
	struct error err;

	assert_null(port_parse(&spec, row->name, &err));
	assert_contains(err.message, row->message);
}

static void a_path_keeps_its_colons(void **state)
{
	struct spec spec;
	struct error err;

	assert_ptr_equal(port_parse(&spec, "vcd:traces/12:00=noon.vcd", &err), &vcd_port);
	assert_string_equal(spec.argument, "traces/12:00=noon.vcd");
}

static const struct spec_form *matrix_form(size_t row)
{
	static const char *const sides[] = { "rows", "columns", NULL };
	static const struct spec_option options[] = {
		{ .name = "scan", .choices = sides },
		{ .name = "map", .text = "FILE" },
		{ .name = "pins", .text = "LIST" },
	};
	static const struct spec_form form = { "matrix", .options = options, .option_count = 3 };

	return &form;
}

static void an_option_can_be_a_word_or_text(void **state)
{
	const struct spec_family family = { "board", 1, matrix_form };
	struct spec spec;
	struct error err;
	size_t row;

	assert_ok(spec_parse(&spec, &row, &family, "matrix,scan=columns", &err), &err);
	assert_int_equal(spec_value(&spec, "scan"), 1);
	assert_false(spec_parse(&spec, &row, &family, "matrix,scan=0", &err));
	assert_contains(err.message, "Use one of: rows, columns.");

	assert_ok(spec_parse(&spec, &row, &family, "matrix,pins=A=4/B=5,map=a b", &err), &err);
	assert_string_equal(spec_text(&spec, "pins"), "A=4/B=5");
	assert_string_equal(spec_text(&spec, "map"), "a b");
	assert_ok(spec_parse(&spec, &row, &family, "matrix", &err), &err);
	assert_null(spec_text(&spec, "map"));
}

int main(void)
{
	TEST_ROWS(reads_board, good_boards);
	TEST_ROWS(refuses_board, bad_boards);
	TEST_ROWS(refuses_port, bad_ports);
	TEST(a_path_keeps_its_colons);
	TEST(an_option_can_be_a_word_or_text);
	TEST_ROWS(a_switch_takes_a_word_or_a_digit, toggles);
	return tests_run();
}
