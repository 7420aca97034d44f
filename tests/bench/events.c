/* Bytes on /events with 1,024 idle nodes: the dashboard's stream, beside the whole lists. */
#include <stdio.h>

#include "tests/bench/crowd.h"
#include "tests/bench/usage.h"
#include "tests/bench/viewer.h"

#define COLUMNS 32
/* For the first whole list to pass, and the news of the last nodes to join. */
#define SETTLE_S 3.5 /* and the watch starts between two events */

static struct viewer whole = { .path = "/events" }, changes = { .path = "/events?nodes=changes" };

static void idle_nodes(void **state)
{
	struct crowd_grid grid = { COLUMNS, setting_or("BENCH_NODES", 1024) / COLUMNS, 64, 32 };

	rig_start();
	crowd_wall("w", 0, grid, "'fps': 30");
	crowd_join_extras(grid.columns * grid.rows, grid.board_width, grid.board_height);
	viewer_start(&whole);
	viewer_start(&changes);
	AWAIT(whole.bytes > 0 && changes.bytes > 0);
	pause_s(SETTLE_S);

	int64_t began_ns = clock_monotonic_ns();
	size_t whole_before = whole.bytes, changes_before = changes.bytes;

	pause_s(setting_or("BENCH_SECONDS", 20));

	double whole_rate = (double)(whole.bytes - whole_before) / seconds_since(began_ns);
	double changes_rate = (double)(changes.bytes - changes_before) / seconds_since(began_ns);

	assert_int_equal(whole.failures + changes.failures, 0);
	assert_true(changes_rate > 0);
	printf("whole lists: %.1f kB a second\n", whole_rate / 1e3);
	judge("changes only", changes_rate / 1e3, 10, " kB a second");
}

static int teardown(void **state)
{
	viewer_stop(&whole);
	viewer_stop(&changes);
	return crowd_teardown(state);
}

int main(void)
{
	tests_set_teardown(teardown);
	TEST(idle_nodes);
	return tests_run();
}
