#include "server/media/spares.h"

#include <stdlib.h>

#include "proto/os/clock.h"

#define SPARES_MAX 4
#define KEPT_NS (3 * NS_PER_S)

struct spare {
	struct worker *worker; /* NULL in a free place */
	struct reel reel;
	int64_t until_ns;
};

struct spares {
	pthread_t thread;
	pthread_mutex_t lock; /* over what follows */
	pthread_cond_t wake;
	bool closing;
	struct spare at[SPARES_MAX];
};

/* Returns when the next is due. */
static int64_t stop_those_due(struct spares *spares, int64_t now_ns)
{
	int64_t next_ns = INT64_MAX;

	for (struct spare *spare = spares->at; spare < spares->at + SPARES_MAX; spare++) {
		if (spare->until_ns <= now_ns) {
			worker_stop(spare->worker);
			spare->worker = NULL;
		} else if (spare->worker) {
			next_ns = MIN(next_ns, spare->until_ns);
		}
	}
	return next_ns;
}

static void *sweep(void *context)
{
	struct spares *spares = context;

	pthread_mutex_lock(&spares->lock);
	while (!spares->closing) {
		int64_t next_ns = stop_those_due(spares, clock_monotonic_ns());

		if (next_ns == INT64_MAX)
			pthread_cond_wait(&spares->wake, &spares->lock);
		else
			clock_cond_wait(&spares->wake, &spares->lock, next_ns);
	}
	stop_those_due(spares, INT64_MAX);
	pthread_mutex_unlock(&spares->lock);
	return NULL;
}

struct spares *spares_create(void)
{
	struct spares *spares = xcalloc(1, sizeof *spares);

	pthread_mutex_init(&spares->lock, NULL);
	clock_cond_init(&spares->wake);
	spares->thread = xthread("spares", sweep, spares);
	return spares;
}

void spares_destroy(struct spares *spares)
{
	pthread_mutex_lock(&spares->lock);
	spares->closing = true;
	pthread_cond_signal(&spares->wake);
	pthread_mutex_unlock(&spares->lock);
	pthread_join(spares->thread, NULL);
	pthread_cond_destroy(&spares->wake);
	pthread_mutex_destroy(&spares->lock);
	free(spares);
}

struct worker *spares_take(struct spares *spares, const struct reel *reel)
{
	struct worker *worker = NULL;

	pthread_mutex_lock(&spares->lock);
	for (size_t i = 0; i < SPARES_MAX && !worker; i++) {
		if (reel_compare(&spares->at[i].reel, reel) == 0) {
			worker = spares->at[i].worker;
			spares->at[i].worker = NULL;
		}
	}
	pthread_mutex_unlock(&spares->lock);
	return worker;
}

void spares_keep(struct spares *spares, const struct reel *reel, struct worker *worker)
{
	pthread_mutex_lock(&spares->lock);
	for (size_t i = 0; i < SPARES_MAX && worker; i++) {
		if (!spares->at[i].worker) {
			spares->at[i] =
				(struct spare){ worker, *reel, clock_monotonic_ns() + KEPT_NS };
			worker = NULL;
		}
	}
	pthread_cond_signal(&spares->wake);
	pthread_mutex_unlock(&spares->lock);
	worker_stop(worker);
}
