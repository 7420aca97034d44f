#include "server/api/lanes.h"

#include <limits.h>
#include <stdlib.h>

/* A call in a queue keeps its connection, so a slow lane's queue is a small part of those. */
static const struct {
	int64_t width;
	int queue;
	const char *full;
} plans[LANE_COUNT] = {
	[LANE_BODIES] = { 64 << 20, 0, "64 MiB of request bodies in memory" },
	[LANE_EVENTS] = { 128, 0, "128 event streams" },
	[LANE_FRAMES] = { 64, 0, "64 streams of frames, each counted once for every megapixel" },
	[LANE_BACKUPS] = { 4, 0, "4 backups and restores at once" },
	[LANE_READS] = { 8, INT_MAX, "reads waiting" },
	[LANE_PICTURES] = { 4, 64, "64 pictures waiting to be drawn" },
	[LANE_LARGE_EDITS] = { 1, 64, "64 large changes waiting" },
	[LANE_UPLOADS] = { 4, 32, "32 uploads waiting to be checked" },
};

struct lanes {
	pthread_mutex_t mutex;
	struct flow {
		pthread_cond_t moved;
		int64_t used;
		int64_t arrived, entered; /* counts, which keep the queue in order */
	} flow[LANE_COUNT];
};

struct lanes *lanes_create(void)
{
	struct lanes *lanes = xcalloc(1, sizeof *lanes);

	pthread_mutex_init(&lanes->mutex, NULL);
	for (int i = 0; i < LANE_COUNT; i++)
		pthread_cond_init(&lanes->flow[i].moved, NULL);
	return lanes;
}

void lanes_destroy(struct lanes *lanes)
{
	free(lanes);
}

bool lanes_enter(struct lanes *lanes, struct shares *shares, enum lane lane, int64_t amount,
	struct error *err)
{
	struct flow *flow = &lanes->flow[lane];
	int64_t width = plans[lane].width;

	amount = MIN(amount, width);
	pthread_mutex_lock(&lanes->mutex);

	int64_t waiting = flow->arrived - flow->entered;
	bool ok = waiting < plans[lane].queue || (!waiting && flow->used + amount <= width);

	if (ok) {
		int64_t turn = flow->arrived++;

		while (flow->entered != turn || flow->used + amount > width)
			pthread_cond_wait(&flow->moved, &lanes->mutex);
		flow->entered++;
		flow->used += amount;
		shares->of[lane] += amount;
		pthread_cond_broadcast(&flow->moved);
	}
	pthread_mutex_unlock(&lanes->mutex);
	return ok ||
		error_set(err, ERROR_UNAVAILABLE,
			"The server is at its limit of %s. Try again when some have ended.",
			plans[lane].full);
}

void lanes_leave(struct lanes *lanes, struct shares *shares, enum lane lane)
{
	if (shares->of[lane] == 0)
		return;
	pthread_mutex_lock(&lanes->mutex);
	lanes->flow[lane].used -= shares->of[lane];
	pthread_cond_broadcast(&lanes->flow[lane].moved);
	pthread_mutex_unlock(&lanes->mutex);
	shares->of[lane] = 0;
}
