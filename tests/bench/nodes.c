/* What a node costs the server on a wall of 256, beside one of 25. Both play a clip. */
#include <stdio.h>

#include "tests/bench/crowd.h"
#include "tests/bench/film.h"
#include "tests/bench/usage.h"

#define FPS 30
/* Long enough that one frame is under the target's 0.1%. */
#define WATCH_S 40

/* Once the clip loops. Before that, one decoder shared among more nodes would flatter them. */
static struct counts watch_wall(int side)
{
	crowd_start(side, side, 64, 32, FPS);
	crowd_play(FILM_ITEM);
	crowd_await_cache();

	struct counts counts = crowd_watch(WATCH_S);

	printf("%d nodes: %.1f frames a second, %.1f µs of the server's CPU for each tile, "
	       "%.0f Mbit/s\n",
		crowd.count, counts.shown / crowd.count / counts.clock_ms * 1e3,
		counts.server_ms / counts.tiles * 1e3, counts.bytes * 8 / counts.clock_ms / 1e3);
	crowd_stop();
	return counts;
}

static void many_nodes(void **state)
{
	rig_start();
	film_upload(FPS);

	struct counts few = watch_wall(5), many = watch_wall(16);

	judge("CPU for each node, against 25 nodes",
		(many.server_ms / many.tiles) / (few.server_ms / few.tiles), 1.3, "×");
	judge("frames late on 256 nodes", counts_missed_percent(many, FPS), 0.1, "%");
}

int main(void)
{
	tests_set_teardown(crowd_teardown);
	TEST(many_nodes);
	return tests_run();
}
