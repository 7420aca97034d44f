/* The resident memory of a text wall, for BENCH_SECONDS. Its baseline is its own, once warm. */
#include <stdio.h>

#include "tests/bench/crowd.h"
#include "tests/bench/usage.h"

#define USUAL_SECONDS 45
#define SAMPLES 60
#define WARM_SAMPLES 15

struct footprint {
	double warm_mb, now_mb, most_mb;
};

static void note(struct footprint *footprint, int sample, double mb)
{
	assert_true(mb > 0);
	footprint->now_mb = mb;
	footprint->most_mb = MAX(footprint->most_mb, mb);
	if (sample == WARM_SAMPLES)
		footprint->warm_mb = mb;
}

static void report(const char *who, const struct footprint *footprint, double limit_mb)
{
	judge(text_of("%s, at its largest", who), footprint->most_mb, limit_mb, " MB");
	judge(text_of("%s, growth after the first quarter of the run", who),
		100 * (footprint->now_mb / footprint->warm_mb - 1), 2, "%");
}

static double largest_node_mb(void)
{
	double most_mb = 0;

	for (int i = 0; crowd.nodes && i < crowd.count; i++)
		most_mb = MAX(most_mb, family_memory_mb(crowd.nodes[i].pid));
	return most_mb;
}

static void text_wall(void **state)
{
	double seconds = setting_or("BENCH_SECONDS", USUAL_SECONDS);
	struct footprint server = { 0 }, node = { 0 };

	rig_start();
	crowd_start(2, 1, 64, 32, 30);
	call("PUT", "/variables/gate", "{'value': '0'}");
	crowd_play("{'type': 'text', 'text': 'Gate {{gate}}', 'effect': 'left', 'speed': 60},"
		   "{'type': 'text', 'text': 'เชิญขึ้นเครื่อง', 'effect': 'left', 'speed': 60},"
		   "{'type': 'text', 'text': 'پرواز ۲۰۴', 'effect': 'right', 'speed': 60},"
		   "{'type': 'clock', 'duration_ms': 1000}");
	for (int sample = 1; sample <= SAMPLES; sample++) {
		/* A wall in use is also edited and looked at. */
		call("PUT", "/variables/gate", text_of("{'value': '%d'}", sample));
		get_image("/walls/w/canvas.png");
		pause_s(seconds / SAMPLES);
		note(&server, sample, family_memory_mb(rig.server.pid));
		note(&node, sample, largest_node_mb());
		if (sample % 5 == 0)
			printf("%5.0f s: server %.2f MB, node %.2f MB, %.0f frames shown\n",
				seconds * sample / SAMPLES, server.now_mb, node.now_mb,
				(double)get_number("/nodes/n0", "frames_shown"));
		fflush(stdout);
	}
	report("the server", &server, 80);
	report("a node", &node, 12);
}

int main(void)
{
	tests_set_teardown(crowd_teardown);
	TEST(text_wall);
	return tests_run();
}
