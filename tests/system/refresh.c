/* A node's refresh rate, from its scan to the API. */
#include <stdlib.h>

#include "tests/system/client.h"

#define WALL \
	"{'grid': {'columns': 1, 'rows': 1, 'panel_width': 8, 'panel_height': 4, 'nodes': ['a']}}"

static double await_figure(const char *field)
{
	double value;

	AWAIT((value = json_number_value(json_object_get(call("GET", "/nodes/a", NULL), field))) >
		0);
	return value;
}

static void real_pins_are_measured(void **state)
{
	static const char registers[4096];
	char *port =
		xasprintf("rpi:%s,model=4", scratch_file("registers", registers, sizeof registers));

	rig_start();
	call("PUT", "/walls/lobby", WALL);
	CHILD_START(&rig.nodes[rig.node_count++], "LAMPWALL_NODE", "--name=a", "--server", rig.link,
		"--join-key-file", rig.join_key, "--state", scratch_path("node-a"),
		"--board=hub75:8x4", "--port", port, "--scan-priority=0");
	free(port);
	child_await_output(&rig.nodes[0], "Joined");
	await_json("/nodes/a", "{'online': true}");
	/* The highest plane alone is lit for 133 us, on each of two lines. */
	assert_true(await_figure("longest_line_us") > 133);
	assert_true(await_figure("refresh_hz") < 1e6 / (2 * 133));
}

static void a_slow_board_warns(void **state)
{
	rig_start();
	call("PUT", "/walls/lobby", WALL);
	rig_node("a", "hub75:64x64,chain=16");
	assert_true(await_figure("refresh_hz") < 50);
	assert_contains(
		json_string_value(json_object_get(call("GET", "/nodes/a", NULL), "warning")),
		"below 50 Hz");
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(real_pins_are_measured);
	TEST(a_slow_board_warns);
	return tests_run();
}
