/* Spreads drawing over the cores. One thread uses a pool, and does its share of the work. */
#pragma once

#include "server/text/fonts.h"

struct draw_pool;

/* One of a batch. `fonts` are those of the thread that it runs on. */
typedef void draw_task(void *context, size_t index, struct fonts *fonts);

/* How many threads are worth having on this machine, the caller's among them. */
int draw_pool_size(void);
/* It has a thread for each of the fonts' drawing threads but the first, which is the caller. */
NEVER_NULL struct draw_pool *draw_pool_create(struct fonts *fonts);
void draw_pool_destroy(struct draw_pool *pool);

/*
 * Runs the task for each index below `count`, and returns when all are done. Others help only if
 * it is to `spread`. It never waits for a thread that has not started on a task.
 */
void draw_pool_run(
	struct draw_pool *pool, size_t count, draw_task *task, void *context, bool spread);
