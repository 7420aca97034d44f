#include "proto/wire/clock_sync.h"

#include <math.h>
#include <stdlib.h>

#include "tests/support/test.h"

#define HEARTBEAT_NS (250 * NS_PER_MS)

/* Two clocks and the path between them. Each way takes delay_us, give or take jitter_us. */
struct world {
	const char *name;
	int64_t offset_ms;
	int drift_ppm, delay_us, jitter_us;
	int stall_percent;  /* of trips back, which wait up to 200 ms behind a large tile */
	int worst_error_us; /* from the tenth second on */
	int pause_ms;       /* between exchanges */
};

static const struct world worlds[] = {
	{ "one machine", 0, 0, 60, 30, 0, 30, 250 },
	{ "seconds ahead and fast", 7000, 200, 200, 100, 0, 80, 250 },
	{ "seconds behind and slow", -3000, -200, 200, 100, 0, 80, 250 },
	{ "a year apart", INT64_C(31536000000), 50, 200, 100, 0, 80, 250 },
	{ "jitter, fast", 5000, 200, 5000, 3000, 0, 900, 250 },
	{ "jitter, slow", -5000, -200, 5000, 3000, 0, 900, 250 },
	{ "a third of the echoes stall", 1000, 200, 500, 200, 33, 250, 250 },
	{ "at rest on a wired network", 7000, 200, 400, 200, 0, 300, 1000 },
};

static int64_t server_reads(const struct world *world, int64_t node_ns)
{
	return node_ns + world->offset_ms * NS_PER_MS + node_ns * world->drift_ppm / 1000000;
}

static int64_t one_way_ns(const struct world *world, uint64_t *seed)
{
	return (world->delay_us + seeded_between(seed, -world->jitter_us, world->jitter_us)) *
		NS_PER_US;
}

static void exchange(
	struct clock_sync *sync, const struct world *world, int64_t now_ns, uint64_t *seed)
{
	int64_t there_ns = now_ns + one_way_ns(world, seed), left_ns = there_ns + 300 * NS_PER_US;
	int64_t back_ns = left_ns + one_way_ns(world, seed);

	if (seeded_between(seed, 1, 100) <= world->stall_percent)
		back_ns += seeded_between(seed, 1, 200) * NS_PER_MS;
	assert_true(clock_sync_add(sync,
		(struct round_trip){ now_ns, server_reads(world, there_ns),
			server_reads(world, left_ns), back_ns }));
}

static int64_t error_us(const struct clock_sync *sync, const struct world *world, int64_t node_ns)
{
	struct clock_estimate estimate = clock_sync_estimate(sync);

	return llabs(clock_to_node(&estimate, server_reads(world, node_ns)) - node_ns) / NS_PER_US;
}

/* Gives the worst error, each taken just before the next exchange. */
static int64_t run(
	struct clock_sync *sync, const struct world *world, int from_s, int until_s, uint64_t *seed)
{
	int64_t worst_us = 0;

	for (int64_t now_ns = from_s * NS_PER_S; now_ns < until_s * NS_PER_S;) {
		exchange(sync, world, now_ns, seed);
		now_ns += world->pause_ms * NS_PER_MS;
		worst_us = MAX(worst_us, error_us(sync, world, now_ns));
	}
	return worst_us;
}

static void follows_the_server(void **state)
{
	const struct world *world = *state;

	for (uint64_t first_seed = 1; first_seed <= 10; first_seed++) {
		struct clock_sync *sync = clock_sync_create();
		uint64_t seed = first_seed;

		run(sync, world, 0, 10, &seed);
		assert_in_range(run(sync, world, 10, 120, &seed), 0, world->worst_error_us);
		/* It does not grow: the next ten minutes are at least twice as good. */
		assert_in_range(run(sync, world, 120, 720, &seed), 0, world->worst_error_us / 2);
		assert_true(fabs(clock_sync_estimate(sync).drift * 1e6 - world->drift_ppm) < 10);
		clock_sync_destroy(sync);
	}
}

#define WALL_NODES 9
#define WALLS 20
#define LOOK_NS (100 * NS_PER_MS)

struct member {
	struct world world;
	struct clock_sync *sync;
	int64_t next_ns;
};

/* Exchanges at the pace that the estimate asks for, and gives its error at this instant. */
static int64_t follow_until(struct member *member, int64_t now_ns, bool hurries, uint64_t *seed)
{
	/* An exchange counts only once its echo is surely back. */
	while (member->next_ns + 20 * NS_PER_MS <= now_ns) {
		exchange(member->sync, &member->world, member->next_ns, seed);

		int64_t pause_ns = clock_sync_pause_ns(member->sync, member->next_ns);

		member->next_ns += hurries ? MIN(pause_ns, HEARTBEAT_NS) : HEARTBEAT_NS;
	}

	struct clock_estimate estimate = clock_sync_estimate(member->sync);

	return clock_to_node(&estimate, server_reads(&member->world, now_ns)) - now_ns;
}

static int compare_spreads(const void *a, const void *b)
{
	return *(const int *)a - *(const int *)b;
}

static const struct span {
	const char *name;
	int from_s, until_s, walls;
	bool hurries;
	int least_us, most_us; /* for the spread's p99 */
} spans[] = {
	{ "at the heartbeat's pace alone, a wall starts ragged", 1, 10, WALLS, false, 2000, 6000 },
	{ "a wall is in step after a second", 1, 10, WALLS, true, 0, 1000 },
	{ "and as the exchanges thin out", 10, 60, WALLS, true, 0, 1000 },
	{ "and closer in its tenth minute", 540, 600, 3, true, 0, 500 },
};

/* Nine nodes that join at once, through 5 ± 3 ms each way. */
static void check_spread(void **state)
{
	const struct span *span = *state;
	int *spreads_us = xcalloc(
		span->walls * (span->until_s - span->from_s) * NS_PER_S / LOOK_NS, sizeof(int));
	size_t count = 0;
	uint64_t seed = 1;

	for (int wall = 0; wall < span->walls; wall++) {
		struct member members[WALL_NODES];

		for (int i = 0; i < WALL_NODES; i++)
			members[i] = (struct member){ .sync = clock_sync_create(),
				.world = { "", INT64_C(3000) * i, i % 2 ? 200 : -200,
					.delay_us = 5000, .jitter_us = 3000 } };
		for (int64_t now_ns = span->from_s * NS_PER_S; now_ns < span->until_s * NS_PER_S;
			now_ns += LOOK_NS) {
			int64_t first_ns = INT64_MAX, last_ns = INT64_MIN;

			for (int i = 0; i < WALL_NODES; i++) {
				int64_t ns =
					follow_until(&members[i], now_ns, span->hurries, &seed);

				first_ns = MIN(first_ns, ns);
				last_ns = MAX(last_ns, ns);
			}
			spreads_us[count++] = (int)((last_ns - first_ns) / NS_PER_US);
		}
		for (int i = 0; i < WALL_NODES; i++)
			clock_sync_destroy(members[i].sync);
	}
	qsort(spreads_us, count, sizeof(int), compare_spreads);

	int p99_us = spreads_us[count * 99 / 100];

	free(spreads_us);
	print_message("p99 of the spread: %d us\n", p99_us);
	assert_in_range(p99_us, span->least_us, span->most_us);
}

static void the_hurry_ends(void **state)
{
	struct clock_sync *sync = clock_sync_create();
	uint64_t seed = 1;

	exchange(sync, &worlds[4], 0, &seed);
	assert_in_range(clock_sync_pause_ns(sync, 0), 10 * NS_PER_MS, 16 * NS_PER_MS);
	assert_true(clock_sync_pause_ns(sync, 20 * NS_PER_S) >= HEARTBEAT_NS);
	clock_sync_reset(sync);
	exchange(sync, &worlds[0], 0, &seed);
	assert_true(clock_sync_pause_ns(sync, 0) >= HEARTBEAT_NS);
	clock_sync_destroy(sync);
}

static void one_exchange_is_enough_to_start(void **state)
{
	struct clock_sync *sync = clock_sync_create();

	assert_false(clock_sync_estimate(sync).known);
	assert_true(clock_sync_add(sync, (struct round_trip){ 1000, 51100, 51150, 1250 }));

	struct clock_estimate estimate = clock_sync_estimate(sync);

	assert_true(estimate.known);
	assert_int_equal(clock_to_server(&estimate, 2000), 52000);
	assert_int_equal(clock_to_node(&estimate, 52000), 2000);
	assert_int_equal(estimate.round_trip_ns, 200);
	assert_int_equal(estimate.error_ns, 100);
	clock_sync_reset(sync);
	assert_false(clock_sync_estimate(sync).known);
	clock_sync_destroy(sync);
}

static void recovers_at_once_from_a_suspended_clock(void **state)
{
	struct clock_sync *sync = clock_sync_create();
	struct world world = worlds[1];
	uint64_t seed = 1;

	run(sync, &world, 0, 60, &seed);
	world.offset_ms += 90000;
	assert_in_range(run(sync, &world, 60, 70, &seed), 0, 300);
	clock_sync_destroy(sync);
}

static const struct impossible {
	const char *name;
	struct round_trip trip;
} impossibles[] = {
	{ "back before it left", { 100, 5, 6, 99 } },
	{ "answered before it arrived", { 100, 6, 5, 200 } },
	{ "held longer than it was away", { 100, 0, 101, 200 } },
	{ "away for a minute", { 0, 5, 6, 60 * NS_PER_S } },
	{ "extreme server instants", { 100, INT64_MIN, INT64_MAX, 200 } },
	{ "extreme node instants", { INT64_MIN, 5, 6, INT64_MAX } },
};

static void refuses(void **state)
{
	const struct impossible *row = *state;
	struct clock_sync *sync = clock_sync_create();

	assert_false(clock_sync_add(sync, row->trip));
	assert_false(clock_sync_estimate(sync).known);
	clock_sync_destroy(sync);
}

int main(void)
{
	TEST_ROWS(follows_the_server, worlds);
	TEST_ROWS(check_spread, spans);
	TEST(the_hurry_ends);
	TEST(one_exchange_is_enough_to_start);
	TEST(recovers_at_once_from_a_suspended_clock);
	TEST_ROWS(refuses, impossibles);
	return tests_run();
}
