#include "server/play/draw_pool.h"

#include <sched.h>
#include <semaphore.h>
#include <stdlib.h>

#include "proto/os/worker.h"

struct drawer {
	struct draw_pool *pool;
	struct fonts *fonts;
	struct worker *worker; /* NULL for the caller */
	struct job job;
};

struct draw_pool {
	struct drawer drawers[DRAWING_THREADS_MAX];
	size_t size;

	/* The batch stays as it is for as long as any of it is unfinished. */
	draw_task *task;
	void *context;
	size_t count;
	atomic_size_t unclaimed, unfinished;
	sem_t finished;
};

int draw_pool_size(void)
{
	cpu_set_t cores;
	int count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;

	return CLAMP(count, 1, DRAWING_THREADS_MAX);
}

static int64_t take_tasks(void *context, int64_t now_ns)
{
	const struct drawer *drawer = context;
	struct draw_pool *pool = drawer->pool;

	for (size_t left = pool->unclaimed; left > 0; left = pool->unclaimed) {
		if (!atomic_compare_exchange_weak(&pool->unclaimed, &left, left - 1))
			continue;
		pool->task(pool->context, pool->count - left, drawer->fonts);
		if (--pool->unfinished == 0)
			sem_post(&pool->finished);
	}
	return JOB_IDLE;
}

struct draw_pool *draw_pool_create(struct fonts *fonts)
{
	struct draw_pool *pool = xcalloc(1, sizeof *pool);

	sem_init(&pool->finished, 0, 0);
	pool->size = fonts_drawing_count(fonts);
	for (size_t i = 0; i < pool->size; i++) {
		struct drawer *drawer = &pool->drawers[i];

		*drawer = (struct drawer){ pool, .fonts = fonts_for_drawing(fonts, (int)i) };
		if (i > 0) {
			drawer->worker = worker_create("draw");
			job_start(&drawer->job, drawer->worker, take_tasks, drawer);
		}
	}
	return pool;
}

void draw_pool_destroy(struct draw_pool *pool)
{
	for (size_t i = 0; i < pool->size; i++)
		worker_destroy(pool->drawers[i].worker);
	sem_destroy(&pool->finished);
	free(pool);
}

void draw_pool_run(
	struct draw_pool *pool, size_t count, draw_task *task, void *context, bool spread)
{
	if (!spread || count < 2) {
		for (size_t i = 0; i < count; i++)
			task(context, i, pool->drawers[0].fonts);
		return;
	}
	pool->task = task;
	pool->context = context;
	pool->count = count;
	pool->unfinished = count;
	pool->unclaimed = count;
	for (size_t i = 1; i < MIN(pool->size, count); i++)
		job_wake(&pool->drawers[i].job);
	take_tasks(&pool->drawers[0], 0);
	while (sem_wait(&pool->finished) != 0)
		continue;
}
