/* What a variable's new value costs a server with a large show, beside one with a small show. */
#include <math.h>
#include <stdio.h>

#include "tests/bench/crowd.h"
#include "tests/bench/measure.h"
#include "tests/bench/usage.h"
#include "tests/bench/writes.h"

#define WALLS 100
#define PANELS 10
#define PLAYLISTS 1000

struct costs {
	double shown_ms, unshown_ms;
};

static double server_ms(void)
{
	return cpu_ms(rig.server.pid);
}

/* The two values differ in length, and so does the time that the text takes to scroll. */
static double write_ms(const char *path)
{
	return writes_cost_ms(&(struct writes){ "PUT", path,
				      { "{'value': '7'}", "{'value': '1234567'}" }, server_ms },
		setting_or("BENCH_SECONDS", 5));
}

static struct costs measure(const char *show)
{
	struct costs costs = { .shown_ms = write_ms("/variables/shown") };

	costs.unshown_ms = write_ms("/variables/unshown");
	printf("%s: %.3f ms for a variable that a wall shows, %.3f ms for one that none does\n",
		show, costs.shown_ms, costs.unshown_ms);
	return costs;
}

/* No node joins, since the heartbeats of a thousand would drown what is measured. */
static void add_wall(int number)
{
	crowd_wall(text_of("w%d", number), number * PANELS,
		(struct crowd_grid){ PANELS, 1, 64, 32 },
		text_of("'default_playlist': 'p%d'", number));
}

/* On a busy machine the noise can exceed a cost, and that must not pass for meeting the target. */
static double ratio(double large_ms, double small_ms)
{
	return large_ms > 0 && small_ms > 0 ? large_ms / small_ms : NAN;
}

static void variable_writes(void **state)
{
	rig_start();
	call("PUT", "/playlists/p0",
		"{'items': [{'type': 'text', 'text': 'Now serving {{shown}}', 'effect': 'left'}]}");
	add_wall(0);

	struct costs small = measure("one wall and one playlist");

	for (int i = 1; i < PLAYLISTS; i++)
		call("PUT", text_of("/playlists/p%d", i),
			text_of("{'items': [{'type': 'text', 'text': 'Gate %d'}]}", i));
	for (int i = 1; i < WALLS; i++)
		add_wall(i);

	struct costs large = measure(text_of("%d walls and %d playlists", WALLS, PLAYLISTS));

	judge("CPU for a variable that a wall shows, against the small show",
		ratio(large.shown_ms, small.shown_ms), 1.5, "×");
	judge("CPU for a variable that no wall shows, against the small show",
		ratio(large.unshown_ms, small.unshown_ms), 1.5, "×");
}

int main(void)
{
	tests_set_teardown(crowd_teardown);
	TEST(variable_writes);
	return tests_run();
}
