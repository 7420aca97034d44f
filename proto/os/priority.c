#include "proto/os/priority.h"

#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>

/* Nine times the usual share. In real time, a wall too heavy to draw would lock its owner out. */
#define NICE_STEP 10

/* On Linux, the "process" of these calls is the calling thread. */
int priority_raise(void)
{
	int old_nice = getpriority(PRIO_PROCESS, 0);

	setpriority(PRIO_PROCESS, 0, old_nice - NICE_STEP);
	return old_nice;
}

void priority_restore(int old_nice)
{
	setpriority(PRIO_PROCESS, 0, old_nice);
}

void priority_batch(void)
{
	pthread_setschedparam(pthread_self(), SCHED_BATCH, &(struct sched_param){ 0 });
}
