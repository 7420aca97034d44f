/* Nine unlike boards on the electrical model, in virtual time, with and without alignment. */
#include "node/scan/align.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

#include "node/display/pacer.h"
#include "node/sim/light.h"
#include "tests/support/test.h"

#define MS NS_PER_MS
#define LEAD_NS (40 * MS)
#define STILL_NS (100 * MS)
#define FRAMES 20
#define USUAL_REST_PER_MILLE 62

static const struct plan_row {
	const char *name;
	int64_t usual_ns, until_due_ns;
	struct scan_plan want;
} plans[] = {
	{ "nothing measured yet", 0, 10 * MS, { true, 0, 0 } },
	{ "nothing due", 5 * MS, INT64_MAX, { true, 0, 0 } },
	{ "an exact fit", 5 * MS, 15 * MS, { true, 0, 0 } },
	{ "three scans share the spare time", 5 * MS, 18 * MS, { true, 6 * MS, 200000 } },
	{ "a slight overrun beats a scan fewer", 5 * MS, 10 * MS - 1000, { true, 0, 0 } },
	{ "too near for a scan, too far to wait", 5 * MS, 3 * MS, { true, 0, 0 } },
	{ "a moment away", 5 * MS, 1000, { false, 1000, 0 } },
	{ "just past", 5 * MS, -1000, { false, 0, 0 } },
	{ "never slowed into flicker", 9 * MS, 16 * MS, { true, 0, 0 } },
};

static void check_plan(void **state)
{
	const struct plan_row *row = *state;
	struct scan_plan plan = align_plan(row->usual_ns, row->until_due_ns);

	assert_int_equal(plan.scans, row->want.scans);
	assert_int_equal(plan.length_ns, row->want.length_ns);
	assert_int_equal(plan.stretch_ppm, row->want.stretch_ppm);
}

static void an_interrupted_scan_teaches_little(void **state)
{
	assert_in_range(align_learn(5 * MS, 60 * NS_PER_S), 5 * MS, 5 * MS + 50 * NS_PER_US);
}

static const struct node {
	const char *board;
	double level;
} nodes[] = {
	{ "hub75:64x32", 1 },
	{ "hub75:64x32", 0.3 },
	{ "hub75:64x32,chain=2", 1 },
	{ "hub75:64x32,chain=4", 1 },
	{ "hub75:32x16", 1 },
	{ "hub75:64x64,planes=9", 1 },
	{ "hub12", 1 },
	{ "hub12:32x16,chain=4", 0.5 },
	{ "hub08:64x16,dwell-us=300", 1 },
};

/* The sim port, made to pass for real pins: its clock runs on, through rests too. */
static struct {
	struct port_driver driver;
	int64_t past_ns;
	double lit_ns; /* of all LEDs in the last scan */
	uint64_t seed;
} sim;

static int64_t running_now_ns(const struct port *port)
{
	return sim.past_ns + sim_port.now_ns(port);
}

static bool running_end_scan(struct port *port, struct scan_report *report, struct error *err)
{
	sim.past_ns = running_now_ns(port);
	return sim_port.end_scan(port, report, err);
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
int __wrap_nanosleep(const struct timespec *length, struct timespec *left);
void __wrap_light_to_image(const struct light *light, struct image *image);

/* A sleep overshoots. */
int __wrap_nanosleep(const struct timespec *length, struct timespec *left)
{
	sim.past_ns += length->tv_nsec + seeded_between(&sim.seed, 10, 50) * NS_PER_US;
	return 0;
}

/* Takes the light before it is scaled to the scan's length. */
void __wrap_light_to_image(const struct light *light, struct image *image)
{
	sim.lit_ns = 0;
	for (int i = 0; i < light->width * light->height; i++)
		sim.lit_ns += light->pixels[i][0];
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

struct outcome {
	int64_t earliest_ns[FRAMES], latest_ns[FRAMES]; /* of the swaps, after each instant */
	int64_t longest_scan_ns;
	double flutter; /* the furthest that one scan's brightness was from a still picture's */
};

/* A still picture, and then frames, each of which is known one lead before it is due. */
static void play(const struct board *board, const void *prepared, struct port *port, int fps,
	bool aligned, struct outcome *outcome)
{
	struct image *unused = image_create(board->width, board->height);
	struct pacer pacer = { 0 };
	double still_lit_ns = 0, still_ns = 0;

	for (int frame = 0; frame < FRAMES;) {
		int64_t now_ns = running_now_ns(port), due_ns = STILL_NS + frame * NS_PER_S / fps;
		bool known = due_ns - now_ns <= LEAD_NS;
		struct scan_report report;
		struct error err;

		if (now_ns >= due_ns) {
			outcome->earliest_ns[frame] =
				MIN(outcome->earliest_ns[frame], now_ns - due_ns);
			outcome->latest_ns[frame] = MAX(outcome->latest_ns[frame], now_ns - due_ns);
			frame++;
			continue;
		}
		assert_ok(pacer_scan(&pacer, aligned && known ? due_ns : PACER_NOTHING_DUE, board,
				  prepared, port, &report, &err),
			&err);
		if (report.duration_ns == 0)
			continue;
		assert_int_equal(report.ghost_ns, 0);
		assert_int_equal(report.duration_ns, running_now_ns(port) - now_ns);
		outcome->longest_scan_ns = MAX(outcome->longest_scan_ns, report.duration_ns);
		sim_port.read_light(port, unused);
		assert_true(sim.lit_ns > 0);
		if (frame == 0 && !known) {
			still_lit_ns += sim.lit_ns;
			still_ns += report.duration_ns;
		}
		outcome->flutter = fmax(outcome->flutter,
			fabs(sim.lit_ns / report.duration_ns / (still_lit_ns / still_ns) - 1));
	}
	image_destroy(unused);
}

static void run_node(const struct node *node, int fps, bool aligned, struct outcome *outcome)
{
	struct error err;
	struct board *board = board_create(node->board, &err);

	assert_ok(board, &err);

	struct port *port = board_connect(board, &sim_port, NULL, &err);
	struct image *picture = image_create(board->width, board->height);
	void *prepared = xcalloc(board->prepared_size, 1);
	struct tone tone = TONE_PLAIN;

	assert_ok(port, &err);
	port->driver = &sim.driver;
	port->rest_per_mille = USUAL_REST_PER_MILLE;
	sim.past_ns = seeded_between(&sim.seed, 0, 10000) * NS_PER_US;
	tone.level = node->level;
	image_fill(picture, (struct rgb){ 200, 200, 200 });
	board->driver->prepare(board, picture, &tone, prepared);
	play(board, prepared, port, fps, aligned, outcome);
	free(prepared);
	image_destroy(picture);
	assert_ok(board_disconnect(board, port, &err), &err);
	board_destroy(board);
}

/* Gives the widest spread of any frame. */
static int64_t run_wall(int fps, bool aligned)
{
	struct outcome outcome = { 0 };
	int64_t spread_ns = 0;

	sim.seed = fps;
	sim.driver = sim_port;
	sim.driver.real_time = true;
	sim.driver.now_ns = running_now_ns;
	sim.driver.end_scan = running_end_scan;
	for (int frame = 0; frame < FRAMES; frame++)
		outcome.earliest_ns[frame] = INT64_MAX;
	for (size_t i = 0; i < ARRAY_LEN(nodes); i++)
		run_node(&nodes[i], fps, aligned, &outcome);
	for (int frame = 0; frame < FRAMES; frame++)
		spread_ns = MAX(spread_ns, outcome.latest_ns[frame] - outcome.earliest_ns[frame]);
	print_message("%s: spread %.3f ms, brightness within %.2f%%, slowest scan %.0f Hz\n",
		aligned ? "aligned" : "free", (double)spread_ns / MS, 100 * outcome.flutter,
		(double)NS_PER_S / outcome.longest_scan_ns);
	assert_true(outcome.flutter < 0.015);
	assert_in_range(outcome.longest_scan_ns, 1, ALIGN_SCAN_MAX_NS);
	return spread_ns;
}

static const struct rate {
	const char *name;
	int fps;
} rates[] = { { "30 frames a second", 30 }, { "60 frames a second", 60 } };

static void scans_end_together(void **state)
{
	const struct rate *rate = *state;

	assert_true(run_wall(rate->fps, false) > 4 * MS);
	assert_in_range(run_wall(rate->fps, true), 0, ALIGN_SLACK_NS + 50 * NS_PER_US);
}

int main(void)
{
	TEST_ROWS(check_plan, plans);
	TEST(an_interrupted_scan_teaches_little);
	TEST_ROWS(scans_end_together, rates);
	return tests_run();
}
