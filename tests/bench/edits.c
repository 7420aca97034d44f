/* What an edit of one small wall costs the frame loop among 4,096 nodes, beside that wall alone. */
#include <stdio.h>

#include "tests/bench/crowd.h"
#include "tests/bench/usage.h"
#include "tests/bench/writes.h"

#define SIDE 4
#define WALL_NODES (SIDE * SIDE)

static const struct crowd_grid grid = { SIDE, SIDE, 32, 16 };

static double frames_ms(void)
{
	return thread_cpu_ms(rig.server.pid, thread_named(rig.server.pid, "frames"));
}

static double edit_ms(int walls)
{
	crowd_wall("w", 0, grid, "'default_playlist': 'open'");
	for (int i = 1; i < walls; i++)
		crowd_wall(text_of("w%d", i), i * WALL_NODES, grid, "'default_playlist': 'other'");
	crowd_join_extras(walls * WALL_NODES, grid.board_width, grid.board_height);

	double ms = writes_cost_ms(
		&(struct writes){ "PATCH", "/walls/w",
			{ "{'default_playlist': 'shut'}", "{'default_playlist': 'open'}" },
			frames_ms },
		setting_or("BENCH_SECONDS", 5));

	printf("%d nodes: %.3f ms of the frames thread for each edit\n", crowd.count, ms);
	return ms;
}

static void edits_of_one_wall(void **state)
{
	rig_start();
	call("PUT", "/playlists/open", "{'items': [{'type': 'text', 'text': 'Open'}]}");
	call("PUT", "/playlists/shut", "{'items': [{'type': 'text', 'text': 'Shut'}]}");
	call("PUT", "/playlists/other", "{'items': [{'type': 'text', 'text': 'Gate'}]}");

	double alone_ms = edit_ms(1);

	crowd_stop();

	double among_ms = edit_ms(setting_or("BENCH_NODES", 4096) / WALL_NODES);

	printf("that is %.2f× the wall alone\n", among_ms / alone_ms);
	judge("the frames thread's CPU for an edit", among_ms, 1, " ms");
}

int main(void)
{
	tests_set_teardown(crowd_teardown);
	TEST(edits_of_one_wall);
	return tests_run();
}
