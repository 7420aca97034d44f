/* Keeps the rest of the machine from interrupting a scan, which shows as flicker. */
#pragma once

#include <pthread.h>

#define REALTIME_LAST_CPU (-1)

struct realtime {
	int priority; /* for SCHED_FIFO; 0 leaves everything as it is */
	int cpu;
};

/*
 * Pins the thread, raises it and locks all memory. Logs a warning for each that is not allowed.
 * A caller that is another thread leaves that core, and so do the threads that it starts later.
 * Gives the thousandths of its running time that the thread must sleep, or be stopped by Linux.
 */
int realtime_enter(const struct realtime *realtime, pthread_t thread);
/* A mutex whose holder runs at the priority of whoever waits for it. */
void realtime_mutex_init(pthread_mutex_t *mutex);
