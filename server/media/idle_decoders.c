#include "server/media/idle_decoders.h"

#include <stdlib.h>

#include "proto/os/clock.h"

#define IDLE_DECODERS_MAX 4
#define KEPT_NS (3 * NS_PER_S)

struct idle_decoder {
	struct decoder_child *child; /* NULL in a free place */
	struct clip clip;
	int64_t until_ns;
};

struct idle_decoders {
	pthread_t thread;
	pthread_mutex_t lock; /* over what follows */
	pthread_cond_t wake;
	bool closing;
	struct idle_decoder at[IDLE_DECODERS_MAX];
};

/* Returns when the next is due. */
static int64_t stop_those_due(struct idle_decoders *idle, int64_t now_ns)
{
	int64_t next_ns = INT64_MAX;

	for (struct idle_decoder *kept = idle->at; kept < idle->at + IDLE_DECODERS_MAX; kept++) {
		if (kept->until_ns <= now_ns) {
			decoder_child_stop(kept->child);
			kept->child = NULL;
		} else if (kept->child) {
			next_ns = MIN(next_ns, kept->until_ns);
		}
	}
	return next_ns;
}

static void *sweep(void *context)
{
	struct idle_decoders *idle = context;

	pthread_mutex_lock(&idle->lock);
	while (!idle->closing) {
		int64_t next_ns = stop_those_due(idle, clock_monotonic_ns());

		if (next_ns == INT64_MAX)
			pthread_cond_wait(&idle->wake, &idle->lock);
		else
			clock_cond_wait(&idle->wake, &idle->lock, next_ns);
	}
	stop_those_due(idle, INT64_MAX);
	pthread_mutex_unlock(&idle->lock);
	return NULL;
}

struct idle_decoders *idle_decoders_create(void)
{
	struct idle_decoders *idle = xcalloc(1, sizeof *idle);

	pthread_mutex_init(&idle->lock, NULL);
	clock_cond_init(&idle->wake);
	idle->thread = xthread("idle decoders", sweep, idle);
	return idle;
}

void idle_decoders_destroy(struct idle_decoders *idle)
{
	pthread_mutex_lock(&idle->lock);
	idle->closing = true;
	pthread_cond_signal(&idle->wake);
	pthread_mutex_unlock(&idle->lock);
	pthread_join(idle->thread, NULL);
	pthread_cond_destroy(&idle->wake);
	pthread_mutex_destroy(&idle->lock);
	free(idle);
}

struct decoder_child *idle_decoders_take(struct idle_decoders *idle, const struct clip *clip)
{
	struct decoder_child *child = NULL;

	pthread_mutex_lock(&idle->lock);
	for (size_t i = 0; i < IDLE_DECODERS_MAX && !child; i++) {
		if (clip_compare(&idle->at[i].clip, clip) == 0) {
			child = idle->at[i].child;
			idle->at[i].child = NULL;
		}
	}
	pthread_mutex_unlock(&idle->lock);
	return child;
}

void idle_decoders_keep(
	struct idle_decoders *idle, const struct clip *clip, struct decoder_child *child)
{
	pthread_mutex_lock(&idle->lock);
	for (size_t i = 0; i < IDLE_DECODERS_MAX && child; i++) {
		if (!idle->at[i].child) {
			idle->at[i] = (struct idle_decoder){ child, *clip,
				clock_monotonic_ns() + KEPT_NS };
			child = NULL;
		}
	}
	pthread_cond_signal(&idle->wake);
	pthread_mutex_unlock(&idle->lock);
	decoder_child_stop(child);
}
