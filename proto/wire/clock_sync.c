/*
 * Each trip out bounds the offset from above, and each trip back bounds it from below. Delay only
 * loosens a bound, so a period keeps the tightest of each, which may come from different
 * exchanges. The estimate is a line fitted to the periods' midpoints, trusting narrow ones most.
 */
#include "proto/wire/clock_sync.h"

#include <math.h>
#include <stdlib.h>

#include "proto/base/util.h"

#define PERIOD_NS (2 * NS_PER_S)
#define PERIODS 64
#define ROUND_TRIP_MAX_NS (10 * NS_PER_S)
/* What a crystal is expected to do until the samples say otherwise, and the most believed. */
#define DRIFT_USUAL 200e-6
#define DRIFT_MAX 2000e-6
/* A sample that rules the estimate out by this much means that a clock has jumped. */
#define JUMP_NS NS_PER_MS
/* An estimate that cannot be further out than this needs no extra exchanges. */
#define CLOSE_ENOUGH_NS (250 * NS_PER_US)
/* Otherwise they come this many times in a span as long as the estimate's age. */
#define EXCHANGES_PER_AGE 80
#define PAUSE_MIN_NS (10 * NS_PER_MS)

/* Both are counted from the origin, which keeps them exact in a double. */
struct bound {
	double at_ns, offset_ns;
};

struct period {
	struct bound upper, lower;
};

struct clock_sync {
	int64_t origin_ns, origin_offset_ns;
	struct period periods[PERIODS]; /* a ring */
	int count, newest;
	int64_t newest_began_ns;
	struct clock_estimate estimate;
};

struct clock_sync *clock_sync_create(void)
{
	return xcalloc(1, sizeof(struct clock_sync));
}

void clock_sync_destroy(struct clock_sync *sync)
{
	free(sync);
}

void clock_sync_reset(struct clock_sync *sync)
{
	*sync = (struct clock_sync){ 0 };
}

struct clock_estimate clock_sync_estimate(const struct clock_sync *sync)
{
	return sync->estimate;
}

/* Never less than a round trip, so that a server that is slow to answer is asked less often. */
int64_t clock_sync_pause_ns(const struct clock_sync *sync, int64_t node_ns)
{
	if (!sync->estimate.known || sync->estimate.error_ns <= CLOSE_ENOUGH_NS)
		return INT64_MAX;

	int64_t pause_ns = MAX((node_ns - sync->origin_ns) / EXCHANGES_PER_AGE, PAUSE_MIN_NS);

	return MAX(pause_ns, sync->estimate.round_trip_ns);
}

bool clock_instant_ok(int64_t instant_ns)
{
	return instant_ns >= -CLOCK_INSTANT_MAX && instant_ns <= CLOCK_INSTANT_MAX;
}

int64_t clock_to_server(const struct clock_estimate *estimate, int64_t node_ns)
{
	int64_t since_ns = node_ns - estimate->node_ns;

	return estimate->server_ns + since_ns + llround(since_ns * estimate->drift);
}

int64_t clock_to_node(const struct clock_estimate *estimate, int64_t server_ns)
{
	int64_t since_ns = server_ns - estimate->server_ns;

	return estimate->node_ns + since_ns -
		llround(since_ns * estimate->drift / (1 + estimate->drift));
}

/* How far `a` lies above `b`, once the drift between their instants is taken out. */
static double above(const struct clock_sync *sync, struct bound a, struct bound b)
{
	return a.offset_ns - b.offset_ns - sync->estimate.drift * (a.at_ns - b.at_ns);
}

static double width_ns(const struct clock_sync *sync, const struct period *period)
{
	return fmax(above(sync, period->upper, period->lower), 0);
}

static struct bound midpoint(const struct period *period)
{
	return (struct bound){ (period->upper.at_ns + period->lower.at_ns) / 2,
		(period->upper.offset_ns + period->lower.offset_ns) / 2 };
}

/* One over the midpoint's variance. Width beyond the narrowest may all lie on one side. */
static double weight(double width, double narrowest)
{
	double noise = 10 * NS_PER_US + narrowest / 25, lean = (width - narrowest) / 2;

	return 1 / (noise * noise + lean * lean);
}

static void fit(struct clock_sync *sync)
{
	double weights[PERIODS], narrowest = INFINITY, total = 0;
	double spread = 1 / (DRIFT_USUAL * DRIFT_USUAL), rise = 0;
	struct bound mean = { 0 };

	for (int i = 0; i < sync->count; i++)
		narrowest = fmin(narrowest, width_ns(sync, &sync->periods[i]));
	for (int i = 0; i < sync->count; i++) {
		struct bound point = midpoint(&sync->periods[i]);

		weights[i] = weight(width_ns(sync, &sync->periods[i]), narrowest);
		total += weights[i];
		mean.at_ns += (point.at_ns - mean.at_ns) * weights[i] / total;
		mean.offset_ns += (point.offset_ns - mean.offset_ns) * weights[i] / total;
	}
	for (int i = 0; i < sync->count; i++) {
		struct bound point = midpoint(&sync->periods[i]);
		double from_mean = point.at_ns - mean.at_ns;

		spread += weights[i] * from_mean * from_mean;
		rise += weights[i] * from_mean * (point.offset_ns - mean.offset_ns);
	}

	struct clock_estimate *estimate = &sync->estimate;

	estimate->known = true;
	estimate->node_ns = sync->origin_ns + llround(mean.at_ns);
	estimate->server_ns = estimate->node_ns + sync->origin_offset_ns + llround(mean.offset_ns);
	estimate->drift = CLAMP(rise / spread, -DRIFT_MAX, DRIFT_MAX);
	estimate->error_ns = llround(narrowest / 2);
}

static bool rules_out(const struct clock_estimate *estimate, struct round_trip trip)
{
	int64_t slack_ns = JUMP_NS + estimate->error_ns;

	return clock_to_server(estimate, trip.node_sent_ns) > trip.server_received_ns + slack_ns ||
		clock_to_server(estimate, trip.node_received_ns) < trip.server_sent_ns - slack_ns;
}

static struct bound bound_from(const struct clock_sync *sync, int64_t node_ns, int64_t server_ns)
{
	return (struct bound){ node_ns - sync->origin_ns,
		server_ns - node_ns - sync->origin_offset_ns };
}

static void keep_tightest(struct clock_sync *sync, struct round_trip trip)
{
	struct period sample = {
		.upper = bound_from(sync, trip.node_sent_ns, trip.server_received_ns),
		.lower = bound_from(sync, trip.node_received_ns, trip.server_sent_ns),
	};
	struct period *newest = &sync->periods[sync->newest];

	if (sync->count == 0 || trip.node_sent_ns - sync->newest_began_ns >= PERIOD_NS) {
		sync->newest = sync->count ? (sync->newest + 1) % PERIODS : 0;
		sync->count = MIN(sync->count + 1, PERIODS);
		sync->newest_began_ns = trip.node_sent_ns;
		sync->periods[sync->newest] = sample;
		return;
	}
	if (above(sync, sample.upper, newest->upper) < 0)
		newest->upper = sample.upper;
	if (above(sync, sample.lower, newest->lower) > 0)
		newest->lower = sample.lower;
}

bool clock_sync_add(struct clock_sync *sync, struct round_trip trip)
{
	if (!clock_instant_ok(trip.node_sent_ns) || !clock_instant_ok(trip.node_received_ns) ||
		!clock_instant_ok(trip.server_received_ns) ||
		!clock_instant_ok(trip.server_sent_ns))
		return false;

	int64_t away_ns = trip.node_received_ns - trip.node_sent_ns;
	int64_t held_ns = trip.server_sent_ns - trip.server_received_ns;

	if (held_ns < 0 || away_ns < held_ns || away_ns > ROUND_TRIP_MAX_NS)
		return false;
	if (!sync->estimate.known || rules_out(&sync->estimate, trip)) {
		clock_sync_reset(sync);
		sync->origin_ns = trip.node_sent_ns;
		sync->origin_offset_ns = trip.server_received_ns - trip.node_sent_ns;
	}
	keep_tightest(sync, trip);
	fit(sync);
	sync->estimate.round_trip_ns = away_ns - held_ns;
	return true;
}
