/* How long each fault takes to notice and to get over, and how well nodes keep step alone. */
#include <linux/sockios.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "tests/system/cable.h"
#include "tests/system/onlooker.h"
#include "tests/system/outage.h"

#define RED 0xff0000
#define GREEN 0x00ff00
#define ROUNDS 20
#define WALL "'default_playlist': 'live', 'on_lost': 'standby', 'standby_playlist': 'loop'"

static int by_value(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
		(*(const double *)a < *(const double *)b);
}

static double ms_since(int64_t start_ns)
{
	return (double)(clock_monotonic_ns() - start_ns) / NS_PER_MS;
}

static void report(const char *what, double *ms)
{
	qsort(ms, ROUNDS, sizeof *ms, by_value);
	printf("  %s: median %.1f ms, worst %.1f ms\n", what, ms[ROUNDS / 2], ms[ROUNDS - 1]);
}

static void start_wall(const char *nodes)
{
	rig_start();
	put_color("live", RED);
	put_color("loop", GREEN);
	put_pixel_wall("w", nodes, WALL);
}

static void measure_outage(void **state)
{
	const struct outage *outage = *state;
	double lost_ms[ROUNDS], end_ms[ROUNDS], back_ms[ROUNDS];
	int64_t kib = 0;

	start_wall("a");

	struct onlooker a = onlooker_join("a", cable_lay());

	await_json("/nodes/a", "{'standby': {'ready': true}}");
	for (int round = 0; round < ROUNDS; round++) {
		int64_t start_ns = clock_monotonic_ns();

		outage->begin();
		onlooker_await(a, GREEN);
		lost_ms[round] = ms_since(start_ns);
		usleep(round * 2000000 /
			ROUNDS); /* to end at every point between the node's tries */
		start_ns = clock_monotonic_ns();
		outage->end();
		end_ms[round] = ms_since(start_ns);
		start_ns = clock_monotonic_ns();
		onlooker_await(a, RED);
		back_ms[round] = ms_since(start_ns);
		kib = round ? kib : resident_kib(a.node);
	}
	report("until the loop plays", lost_ms);
	report("to end the outage", end_ms);
	report("from then until it is live", back_ms);
	printf("  the node's memory: %d KiB after the first, %d KiB after the last\n", (int)kib,
		(int)resident_kib(a.node));
}

static void a_node_stops(void **state)
{
	double gone_ms[ROUNDS], back_ms[ROUNDS];

	start_wall("a");

	struct child *node = rig_node("a", "ddp:1x1");

	for (int round = 0; round < ROUNDS; round++) {
		int64_t start_ns = clock_monotonic_ns();

		kill(node->pid, SIGSTOP);
		await_json("/nodes/a", "{'online': false}");
		gone_ms[round] = ms_since(start_ns);
		start_ns = clock_monotonic_ns();
		kill(node->pid, SIGCONT);
		await_json("/nodes/a", "{'online': true}");
		back_ms[round] = ms_since(start_ns);
	}
	report("until it shows as offline", gone_ms);
	report("until it is online again", back_ms);
}

/* When the kernel took in the last colour that was read. */
static int64_t arrival_ns(struct onlooker onlooker)
{
	struct timespec at = { 0 };

	ioctl(onlooker.socket, SIOCGSTAMPNS, &at);
	return at.tv_sec * NS_PER_S + at.tv_nsec;
}

static void two_nodes_play_alone(void **state)
{
	double apart_ms[ROUNDS];

	start_wall("ab");
	call("PUT", "/playlists/loop",
		"{'items': [{'type': 'color', 'color': '#00ff00', 'duration_ms': 200},"
		" {'type': 'color', 'color': 'blue', 'duration_ms': 200}]}");

	struct onlooker nodes[] = { onlooker_join("a", rig.link), onlooker_join("b", rig.link) };

	await_json("/nodes/a", "{'standby': {'ready': true}}");
	await_json("/nodes/b", "{'standby': {'ready': true}}");
	rig_stop(&rig.server, SIGKILL);
	for (int round = -2; round < ROUNDS; round++) {
		int64_t arrived_ns[2];

		for (int i = 0; i < 2; i++) {
			onlooker_await(nodes[i], 0x0000ff);
			onlooker_await(nodes[i], GREEN);
			arrived_ns[i] = arrival_ns(nodes[i]);
		}
		apart_ms[MAX(round, 0)] = (double)llabs(arrived_ns[0] - arrived_ns[1]) / NS_PER_MS;
	}
	report("between their boards", apart_ms);
}

static void report_frames(const char *when, json_t *before, const struct child *node)
{
	int64_t late = json_integer_value(json_object_get(before, "frames_late"));
	int64_t shown = json_integer_value(json_object_get(before, "frames_shown"));

	printf("  %s: %d of %d frames late; the node then has %d KiB\n", when,
		(int)(get_number("/nodes/a", "frames_late") - late),
		(int)(get_number("/nodes/a", "frames_shown") - shown), (int)resident_kib(node));
}

static void a_large_loop_is_sent_behind_live_frames(void **state)
{
	rig_start();
	put_noise("loop", 128, 64);
	call("PUT", "/playlists/live",
		"{'items': [{'type': 'pattern', 'pattern': 'walk', 'speed': 30}]}");
	call("PUT", "/walls/w",
		"{'default_playlist': 'live', 'panels': [{'node': 'a', 'width': 128, 'height': 64}]}");

	struct child *node = rig_node("a", "ddp:128x64");

	AWAIT(get_number("/nodes/a", "frames_shown") > 30);

	json_t *before = call("GET", "/nodes/a", NULL);
	int64_t start_ns = clock_monotonic_ns();

	call("PATCH", "/walls/w", "{" WALL "}");
	while (!json_is_true(json_object_get(
		json_object_get(call("GET", "/nodes/a", NULL), "standby"), "ready")))
		usleep(250000);

	double took_ms = ms_since(start_ns);

	printf("  %.1f MB sent in %.1f s\n", (double)get_number("/nodes/a", "bytes_sent") / 1e6,
		took_ms / 1000);
	report_frames("meanwhile", before, node);
	before = call("GET", "/nodes/a", NULL);
	usleep((useconds_t)(took_ms * 1000));
	report_frames("for as long afterwards", before, node);
}

int main(void)
{
	tests_set_teardown(onlookers_teardown);
	tests_add_rows(measure_outage, outages, OUTAGE_SILENT + 1, sizeof outages[0]);
	TEST(a_node_stops);
	TEST(two_nodes_play_alone);
	TEST(a_large_loop_is_sent_behind_live_frames);
	return tests_run();
}
