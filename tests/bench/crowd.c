#include "tests/bench/crowd.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/bench/usage.h"

/* Real nodes that play video on any more boards would crowd the server out of two cores. */
#define REAL_NODES_MAX 16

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

/* One by one, since each answer is kept until the case ends, and a list of thousands is large. */
static void await_online(void)
{
	for (int i = 0; i < crowd.count; i++) {
		const char *path = text_of("/nodes/n%d", i);

		for (int64_t until_ns = clock_monotonic_ns() + 4 * PATIENCE_NS;
			!json_is_true(json_object_get(request("GET", path, NULL)->json, "online"));
			pause_s(0.2))
			keep_waiting(until_ns, "the nodes");
	}
}

static void join_nodes(int count, const char *board)
{
	printf("%d real nodes\n", count);
	crowd.count = count;
	crowd.nodes = xcalloc(crowd.count, sizeof *crowd.nodes);
	for (int i = 0; i < crowd.count; i++)
		CHILD_START(&crowd.nodes[i], "LAMPWALL_NODE", "--name", text_of("n%d", i),
			"--server", rig.link, "--join-key-file", rig.join_key, "--state",
			scratch_path("node-%d", i), "--board", board, "--port", "null");
	await_online();
}

void crowd_join_extras(int count, int board_width, int board_height)
{
	printf("%d stand-ins for nodes\n", count);
	crowd.count = count;
	crowd.extras = extras_start(count, board_width, board_height);
	await_online();
}

void crowd_wall(const char *name, int first_node, struct crowd_grid grid, const char *fields)
{
	char *body;
	size_t size;
	FILE *out = open_memstream(&body, &size);

	fprintf(out,
		"{%s, 'grid': {'columns': %d, 'rows': %d, 'panel_width': %d, 'panel_height': %d,"
		"'nodes': [",
		fields, grid.columns, grid.rows, grid.board_width, grid.board_height);
	for (int i = 0; i < grid.columns * grid.rows; i++)
		fprintf(out, "%s'n%d'", i ? "," : "", first_node + i);
	fputs("]}}", out);
	fclose(out);
	call("PUT", text_of("/walls/%s", name), body);
	free(body);
}

void crowd_start(int columns, int rows, int board_width, int board_height, int fps)
{
	if (columns * rows <= setting_or("BENCH_REAL_NODES", REAL_NODES_MAX))
		join_nodes(columns * rows, text_of("hub75:%dx%d", board_width, board_height));
	else
		crowd_join_extras(columns * rows, board_width, board_height);
	crowd_wall("w", 0, (struct crowd_grid){ columns, rows, board_width, board_height },
		text_of("'fps': %d", fps));
}

void crowd_play(const char *items)
{
	call("PUT", "/playlists/p", text_of("{'items': [%s]}", items));
	call("PATCH", "/walls/w", "{'default_playlist': 'p'}");
}

void crowd_await_cache(void)
{
	int64_t until_ns = clock_monotonic_ns() + 4 * PATIENCE_NS;

	for (pause_s(1); family_size(rig.server.pid) > 1; pause_s(0.5))
		keep_waiting(until_ns, "the clip to be cached. Is the machine busy?");
}

struct crowd_count crowd_count(void)
{
	struct crowd_count count_seen = { .asked_ns = clock_monotonic_ns() };

	count_seen.nodes = list_nodes();
	count_seen.answered_ns = clock_monotonic_ns();
	count_seen.server_ms = family_cpu_ms(rig.server.pid);
	return count_seen;
}

static double tiles_of(const json_t *nodes, size_t index)
{
	return json_number_value(json_object_get(json_array_get(nodes, index), "tiles_sent"));
}

struct counts crowd_counts_since(struct crowd_count then)
{
	struct crowd_count now = crowd_count();
	struct counts counts = {
		.shown = sum_of(now.nodes, "frames_shown") - sum_of(then.nodes, "frames_shown"),
		.late = sum_of(now.nodes, "frames_late") - sum_of(then.nodes, "frames_late"),
		.dropped =
			sum_of(now.nodes, "frames_dropped") - sum_of(then.nodes, "frames_dropped"),
		.tiles = sum_of(now.nodes, "tiles_sent") - sum_of(then.nodes, "tiles_sent"),
		.bytes = sum_of(now.nodes, "bytes_sent") - sum_of(then.nodes, "bytes_sent"),
		.server_ms = now.server_ms - then.server_ms,
		.clock_ms = (double)(now.asked_ns - then.answered_ns) / NS_PER_MS,
	};

	for (size_t i = 0; i < json_array_size(now.nodes); i++)
		counts.frames =
			MAX(counts.frames, tiles_of(now.nodes, i) - tiles_of(then.nodes, i));
	return counts;
}

struct counts crowd_watch(double seconds)
{
	struct crowd_count before = crowd_count();

	pause_s(seconds);
	return crowd_counts_since(before);
}

double counts_missed_percent(struct counts counts, int fps)
{
	double due = floor(counts.clock_ms / 1e3 * fps);
	double late = 100 * (counts.late + counts.dropped) / MAX(counts.shown + counts.dropped, 1);
	double skipped = 100 * MAX(1 - counts.frames / due, 0);

	printf("of %.0f frames, the server skipped %.3f%%; %.3f%% of tiles were late or dropped\n",
		due, skipped, late);
	return skipped + late;
}

static void stop_nodes(void)
{
	extras_stop(crowd.extras);
	for (int i = 0; crowd.nodes && i < crowd.count; i++)
		child_kill(&crowd.nodes[i]);
	free(crowd.nodes);
	crowd = (struct crowd){ 0 };
}

void crowd_stop(void)
{
	int count = crowd.count;

	stop_nodes();
	call("DELETE", "/walls/w", NULL);
	for (int i = 0; i < count; i++)
		call("DELETE", text_of("/nodes/n%d", i), NULL);
}

int crowd_teardown(void **state)
{
	stop_nodes();
	return rig_teardown(state);
}
