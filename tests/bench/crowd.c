#include "tests/bench/crowd.h"

#include <stdlib.h>

#include "tests/bench/usage.h"

struct crowd crowd;

static double sum_of(const json_t *nodes, const char *field)
{
	double sum = 0;

	for (size_t i = 0; i < json_array_size(nodes); i++) {
		const json_t *value = json_object_get(json_array_get(nodes, i), field);

		assert_non_null(value);
		sum += json_is_true(value) ? 1 : json_number_value(value);
	}
	return sum;
}

static const json_t *list_nodes(void)
{
	return json_object_get(call("GET", "/nodes", NULL), "items");
}

void crowd_start(int columns, int rows, int board_width, int board_height, int fps)
{
	const char *board = text_of("hub75:%dx%d", board_width, board_height), *names = "";

	rig_start();
	crowd.nodes = xcalloc((size_t)columns * rows, sizeof *crowd.nodes);
	while (crowd.count < columns * rows) {
		const char *name = text_of("n%d", crowd.count);

		names = text_of("%s%s'%s'", names, crowd.count ? "," : "", name);
		CHILD_START(&crowd.nodes[crowd.count++], "LAMPWALL_NODE", "--name", name,
			"--server", rig.link, "--join-key-file", rig.join_key, "--state",
			scratch_path("node-%s", name), "--board", board, "--port", "null");
	}
	for (int64_t until_ns = clock_monotonic_ns() + 4 * PATIENCE_NS;
		sum_of(list_nodes(), "online") < crowd.count; pause_s(0.2))
		keep_waiting(until_ns, "the nodes");
	call("PUT", "/walls/w",
		text_of("{'fps': %d, 'grid': {'columns': %d, 'rows': %d, 'panel_width': %d,"
			"'panel_height': %d, 'nodes': [%s]}}",
			fps, columns, rows, board_width, board_height, names));
}

void crowd_play(const char *items)
{
	call("PUT", "/playlists/p", text_of("{'items': [%s]}", items));
	call("PATCH", "/walls/w", "{'default_playlist': 'p'}");
	call("POST", "/walls/w/jump", "{'index': 0}");
}

struct counts crowd_counts(void)
{
	const json_t *nodes = list_nodes();

	return (struct counts){ sum_of(nodes, "frames_shown"), sum_of(nodes, "frames_late"),
		sum_of(nodes, "frames_dropped"), sum_of(nodes, "tiles_sent"),
		sum_of(nodes, "bytes_sent"), family_cpu_ms(rig.server.pid),
		(double)clock_monotonic_ns() / NS_PER_MS };
}

struct counts crowd_counts_since(struct counts before)
{
	struct counts now = crowd_counts();

	return (struct counts){ now.shown - before.shown, now.late - before.late,
		now.dropped - before.dropped, now.tiles - before.tiles, now.bytes - before.bytes,
		now.server_ms - before.server_ms, now.clock_ms - before.clock_ms };
}

struct counts crowd_watch(double seconds)
{
	struct counts before = crowd_counts();

	pause_s(seconds);
	return crowd_counts_since(before);
}

int crowd_teardown(void **state)
{
	for (int i = 0; i < crowd.count; i++)
		child_kill(&crowd.nodes[i]);
	free(crowd.nodes);
	crowd = (struct crowd){ 0 };
	return rig_teardown(state);
}
