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
	struct job sweep;
	pthread_mutex_t lock; /* over what follows */
	struct idle_decoder at[IDLE_DECODERS_MAX];
};

static int64_t stop_those_due(void *context, int64_t now_ns)
{
	struct idle_decoders *idle = context;
	int64_t next_ns = JOB_IDLE;

	pthread_mutex_lock(&idle->lock);
	for (struct idle_decoder *kept = idle->at; kept < idle->at + IDLE_DECODERS_MAX; kept++) {
		if (kept->until_ns <= now_ns) {
			decoder_child_stop(kept->child);
			kept->child = NULL;
		} else if (kept->child) {
			next_ns = MIN(next_ns, kept->until_ns);
		}
	}
	pthread_mutex_unlock(&idle->lock);
	return next_ns;
}

struct idle_decoders *idle_decoders_create(struct worker *timers)
{
	struct idle_decoders *idle = xcalloc(1, sizeof *idle);

	pthread_mutex_init(&idle->lock, NULL);
	job_start(&idle->sweep, timers, stop_those_due, idle);
	return idle;
}

void idle_decoders_destroy(struct idle_decoders *idle)
{
	job_stop(&idle->sweep);
	stop_those_due(idle, INT64_MAX);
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
	pthread_mutex_unlock(&idle->lock);
	job_wake(&idle->sweep);
	decoder_child_stop(child);
}
