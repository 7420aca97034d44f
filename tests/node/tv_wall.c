/* The bytes that place a television, and the controller's model. */
#include "tests/node/scope.h"
#include "tests/support/test.h"

#define AT(left, top, across, down) \
	.number = 1, .x = (left), .y = (top), .width = (across), .height = (down), \
	.canvas_width = 512, .canvas_height = 312

static const struct placing {
	const char *name;
	struct placement panel;
	const char *bytes, *trouble;
} placings[] = {
	{ "normal size", { AT(0, 0, 512, 312) }, "00 3E 00 1F", NULL },
	{ "2x2, screen 1", { AT(0, 0, 256, 156) }, "00 1C 00 0E", NULL },
	{ "2x2, screen 2", { AT(256, 0, 256, 156) }, "00 1D 00 0E", NULL },
	{ "2x2, screen 3", { AT(0, 156, 256, 156) }, "00 1C 27 0E", NULL },
	{ "2x2, screen 4", { AT(256, 156, 256, 156) }, "00 1D 27 0E", NULL },
	{ "3x3, screen 1", { AT(0, 0, 170, 104) }, "00 1A 00 0D", NULL },
	{ "3x3, screen 5", { AT(170, 104, 171, 104) }, "AA 1A 1A 0D", NULL },
	{ "3x3, screen 9", { AT(341, 208, 171, 104) }, "55 1B 34 0D", NULL },
	{ "frozen", { AT(0, 0, 256, 156), .frozen = 1 }, "00 1C 00 2E", NULL },
	{ "zoomed one way only", { AT(256, 0, 256, 312) }, "00 1D 00 1F", NULL },
	{ "16x16, the last screen", { AT(480, 292, 32, 20) }, "E0 01 49 00", NULL },
	{ "15x15, as high as that", { AT(0, 0, 34, 20) }, "00 02 00 01", NULL },
	{ "off the grid", { AT(1, 3, 256, 156) }, "01 DC 00 0E", NULL },
	{ "on no wall", { 0 }, "00 3E 00 1F", NULL },
	{ "a fractional zoom", { AT(0, 0, 300, 156) }, "00 3E 00 1F", "300 pixels wide" },
	{ "too great a zoom", { AT(0, 0, 256, 18) }, "00 3E 00 1F", "such as 156 or 104" },
	{ "turned", { AT(0, 0, 256, 156), .rotation = 180 }, "00 3E 00 1F", "rotation is 180" },
	{ "mirrored", { AT(0, 0, 256, 156), .flip_x = 1 }, "00 3E 00 1F", "flip_x" },
	{ "upside down, but frozen all the same", { AT(0, 0, 256, 156), .flip_y = 1, .frozen = 1 },
		"00 3E 00 3F", "flip_y" },
	{ "too large a wall", { .number = 2, .canvas_width = 1024, .canvas_height = 312 },
		"00 3E 00 1F", "panel 2. Its wall is 1024x312" },
};

static void sends(void **state)
{
	const struct placing *row = *state;
	struct scope *scope = scope_attach("tv-wall");
	struct error err;

	assert_int_equal(
		tv_wall_board.place(scope->board, &row->panel, &scope->port, &err), !row->trouble);
	if (row->trouble)
		assert_contains(err.message, row->trouble);
	/* A scan, with which a real port repeats itself, says the same. */
	scope_scan(scope, &TONE_PLAIN);

	struct samples *got = scope_sample(scope, "PP0-7", "SEL3", 1);

	assert_int_equal(scope->report.duration_ns, 0);
	assert_int_equal(got->count, 10);
	assert_samples(got, 1, row->bytes);
	assert_samples(got, 6, row->bytes);
}

static const struct naming {
	const char *board, *codes;
	bool writes_at;
} namings[] = {
	{ "tv-wall", "4 0 1 2 3", true },
	{ "tv-wall,screen=3", "6 0 1 2 3", true },
	{ "tv-wall,screen=4,screen-level=low,edge=falling", "3 4 5 6 7", false },
	{ "tv-wall,screen=4,screen1=1,byte1=2", "4 2 3 0 1", true },
};

static void names_the_screen_and_then_each_byte(void **state)
{
	const struct naming *row = *state;
	struct scope *scope = scope_attach(row->board);

	scope_scan(scope, &TONE_PLAIN);
	assert_samples(scope_sample(scope, "SEL0-2", "SEL3", row->writes_at), 0, row->codes);
	assert_int_equal(
		scope->board->wires[wire_named(scope->board, "SEL3")].rest, !row->writes_at);
}

static void the_model_obeys_only_its_own_name(void **state)
{
	const struct naming *row = *state;
	struct scope *scope = scope_attach(row->board);
	struct board *own = scope->board, neighbour = *own;
	struct scan_report report;
	struct error err;
	struct port *port = board_connect(own, &sim_port, NULL, &err);

	assert_ok(port, &err);
	neighbour.spec.values[0] = 2;
	assert_int_equal(spec_value(&neighbour.spec, "screen"), 2);
	assert_ok(
		tv_wall_board.place(own, &(struct placement){ AT(341, 104, 171, 104) }, port, &err),
		&err);
	assert_ok(tv_wall_board.place(&neighbour, &(struct placement){ 0 }, port, &err), &err);
	assert_ok(sim_port.end_scan(port, &report, &err), &err);
	sim_port.read_light(port, scope->picture);
	assert_int_equal(pixel_at(scope->picture, 0, 0), 341 / 2 << 16 | 104 / 2 << 8);
	assert_int_equal(pixel_at(scope->picture, 511, 311), 511 / 2 << 16 | 207 / 2 << 8);
	assert_ok(board_disconnect(own, port, &err), &err);
}

int main(void)
{
	tests_set_teardown(scope_teardown);
	TEST_ROWS(sends, placings);
	TEST_ROWS(names_the_screen_and_then_each_byte, namings);
	TEST_ROWS(the_model_obeys_only_its_own_name, namings);
	return tests_run();
}
