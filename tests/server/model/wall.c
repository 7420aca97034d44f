#include "server/model/wall.h"

#include "tests/support/show.h"
#include "tests/support/test.h"

static const struct row {
	const char *name, *body, *patch;
	const char *want, *complaint;
} rows[] = {
	{ "defaults", "{'width': 8, 'height': 4}",
		.want = "{'name': 'w', 'fps': 30, 'timezone': 'UTC', 'brightness': 100, 'frozen': false,"
			" 'mode': 'tiled', 'default_playlist': null, 'panels': []}" },
	{ "512x312 in 2x2", "{'width': 512, 'height': 312, 'grid': {'columns': 2, 'rows': 2}}",
		.want = "{'panels': [{'x': 0, 'y': 0}, {'x': 256, 'y': 0}, {'x': 0, 'y': 156},"
			" {'number': 4, 'x': 256, 'y': 156, 'width': 256, 'height': 156}]}" },
	{ "512x312 in 3x3", "{'width': 512, 'height': 312, 'grid': {'columns': 3, 'rows': 3}}",
		.want = "{'panels': [{'x': 0, 'y': 0, 'width': 170}, {'x': 170, 'y': 0, 'width': 171},"
			" {'x': 341, 'y': 0, 'width': 171}, {'x': 0, 'y': 104}, {'x': 170, 'y': 104},"
			" {'x': 341, 'y': 104}, {'x': 0, 'y': 208}, {'x': 170, 'y': 208},"
			" {'number': 9, 'x': 341, 'y': 208, 'height': 104}]}" },
	{ "bezels widen the canvas",
		"{'grid': {'columns': 2, 'rows': 2, 'panel_width': 64, 'panel_height': 32, 'gap_x': 3,"
		" 'gap_y': 1, 'nodes': ['a', null, 'c']}}",
		.want = "{'width': 131, 'height': 65, 'panels': [{'node': 'a', 'width': 64},"
			" {'node': null, 'x': 67}, {'node': 'c', 'y': 33, 'height': 32}, {'node': null}]}" },
	{ "free panels size the canvas and sort by number",
		"{'panels': [{'number': 5, 'x': 2, 'width': 8, 'height': 4}, {'width': 1, 'height': 9.0}]}",
		.want = "{'width': 10, 'height': 9, 'panels': [{'number': 2}, {'number': 5}]}" },
	{ "a patch keeps the rest", "{'width': 8, 'height': 4, 'fps': 5, 'brightness': 9}",
		"{'fps': null, 'frozen': true}",
		.want = "{'fps': 30, 'brightness': 9, 'frozen': true}" },
	{ "a patched grid recuts", "{'panels': [{'width': 8, 'height': 4}]}",
		"{'grid': {'columns': 2, 'rows': 1, 'panel_width': 5}}",
		.want = "{'width': 10, 'height': 4, 'panels': [{'x': 0}, {'x': 5}]}" },
	{ "a grid's panels are calibrated plainly", "{'width': 2, 'height': 4}",
		"{'grid': {'columns': 1, 'rows': 1}}",
		.want = "{'budget_amps': null, 'panels': [{'brightness': 100, 'gamma': 2.2,"
			" 'gain': {'r': 1, 'g': 1, 'b': 1}, 'full_white_amps': null}]}" },
	{ "calibration follows a node to a new grid",
		"{'panels': [{'node': 'a', 'width': 8, 'height': 4, 'brightness': 0, 'gamma': 2,"
		" 'gain': {'g': 0.5}, 'full_white_amps': 3}]}",
		"{'grid': {'columns': 3, 'rows': 1, 'nodes': ['b', 'a']}}",
		.want = "{'panels': [{'brightness': 100}, {'brightness': 0, 'gamma': 2,"
			" 'gain': {'r': 1, 'g': 0.5}, 'full_white_amps': 3}, {'gamma': 2.2}]}" },

	{ "a gain in per cent", "{'panels': [{'width': 8, 'height': 8, 'gain': {'r': 90}}]}",
		.complaint = "panels[0].gain.r is 90. Use a number from 0 to 1." },
	{ "no size", "{}", .complaint = "width is missing" },
	{ "another name", "{'name': 'x'}", .complaint = "name is \"x\". The path names \"w\"" },
	{ "a fraction", "{'fps': 29.97}", .complaint = "fps is 29.97. Use a whole number" },
	{ "an unknown mode", "{'mode': 'mirror'}", .complaint = "Use one of: tiled, clone." },
	{ "a huge canvas", "{'width': 16384, 'height': 16384}", .complaint = "Keep it to" },
	{ "a misspelt grid field", "{'grid': {'cols': 2, 'rows': 1}}",
		.complaint = "grid.cols is not a field of a grid" },
	{ "a grid at odds with the size",
		"{'width': 9, 'height': 4, 'grid': {'columns': 2, 'rows': 1, 'panel_width': 4}}",
		.complaint = "width is 9, but the grid's columns and panel_width make it 8" },
	{ "gaps with no panel size",
		"{'width': 9, 'height': 4, 'grid': {'columns': 2, 'rows': 1, 'gap_x': 1}}",
		.complaint = "Give grid.panel_width" },
	{ "more columns than pixels",
		"{'width': 2, 'height': 4, 'grid': {'columns': 3, 'rows': 1}}",
		.complaint = "grid.columns is 3" },
	{ "more nodes than panels",
		"{'width': 2, 'height': 4, 'grid': {'columns': 1, 'rows': 1, 'nodes': ['a', 'b']}}",
		.complaint = "2 names for 1 panels" },
	{ "a grid and panels",
		"{'grid': {'columns': 1, 'rows': 1}, 'panels': [{'width': 1, 'height': 1}]}",
		.complaint = "both given" },
	{ "one node twice",
		"{'width': 2, 'height': 4, 'grid': {'columns': 2, 'rows': 1, 'nodes': ['a', 'a']}}",
		.complaint = "both name the node \"a\"" },
	{ "one number twice",
		"{'panels': [{'number': 2, 'width': 1, 'height': 1}, {'width': 1, 'height': 1}]}",
		.complaint = "panels[1].number is 2" },
	{ "a panel off the canvas",
		"{'width': 8, 'height': 8, 'panels': [{'y': 1, 'width': 8, 'height': 8}]}",
		.complaint = "panels[0] (number 1) is off the 8x8 canvas" },
	{ "a negative origin", "{'panels': [{'x': -1, 'width': 8, 'height': 8}]}",
		.complaint = "panels[0].x is -1" },
	{ "an eighth of a turn", "{'panels': [{'width': 8, 'height': 8, 'rotation': 45}]}",
		.complaint = "panels[0].rotation is 45" },
};

static void check_row(void **state)
{
	const struct row *row = *state;
	struct error err;
	struct resource *wall = resource_from(KIND_WALL, "w", row->body, &err);

	if (row->complaint) {
		assert_null(wall);
		assert_contains(err.message, row->complaint);
		return;
	}
	assert_ok(wall, &err);

	/* Even an empty patch proves that the document reads back. */
	json_t *patch = json_from(row->patch ? row->patch : "{}");
	struct resource *patched = resource_patch(wall, patch, &err);

	assert_ok(patched, &err);
	assert_json_has(patched->document, row->want);
	json_decref(patch);
	resource_release(patched);
	resource_release(wall);
}

static void add_wall(struct show *draft, int number, const char *body)
{
	char name[16];

	snprintf(name, sizeof name, "%04d", number);
	show_add(draft, KIND_WALL, name, body);
}

static void a_show_has_a_most_walls_but_a_stored_one_may_pass_it(void **state)
{
	struct show *empty = show_draft(NULL), *full = show_draft(NULL);
	struct error err;

	for (int i = 0; i < 1000; i++)
		add_wall(full, i, "{'width': 1, 'height': 1}");
	assert_ok(show_check(empty, full, &err), &err);

	struct show *over = show_draft(full);

	add_wall(over, 1000, "{'width': 1, 'height': 1}");
	assert_false(show_check(full, over, &err));
	assert_contains(err.message, "1001 walls, and the limit is 1000");
	assert_ok(show_check_stored(over, &err), &err);

	struct show *edited = show_draft(over);

	add_wall(edited, 0, "{'width': 2, 'height': 1}");
	assert_ok(show_check(over, edited, &err), &err);
	show_destroy(edited);
	show_destroy(over);
	show_destroy(full);
	show_destroy(empty);
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	TEST(a_show_has_a_most_walls_but_a_stored_one_may_pass_it);
	return tests_run();
}
