#include "proto/os/clock.h"

#include <time.h>

static int64_t read_ns(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

int64_t clock_monotonic_ns(void)
{
	return read_ns(CLOCK_MONOTONIC);
}

int64_t clock_calendar_us(void)
{
	return read_ns(CLOCK_REALTIME) / NS_PER_US;
}

/* Of a few tries, one is likely not to be interrupted. */
int64_t clock_calendar_offset_us(void)
{
	int64_t offset_us = 0, shortest_ns = INT64_MAX;

	for (int i = 0; i < 3; i++) {
		int64_t before_ns = clock_monotonic_ns(), calendar_us = clock_calendar_us();
		int64_t took_ns = clock_monotonic_ns() - before_ns;

		if (took_ns < shortest_ns) {
			shortest_ns = took_ns;
			offset_us = calendar_us - before_ns / NS_PER_US;
		}
	}
	return offset_us;
}

const struct clocks system_clocks = { clock_monotonic_ns, clock_calendar_us,
	clock_calendar_offset_us };

void clock_cond_init(pthread_cond_t *cond)
{
	pthread_condattr_t attr;

	pthread_condattr_init(&attr);
	pthread_condattr_setclock(&attr, CLOCK_MONOTONIC);
	pthread_cond_init(cond, &attr);
	pthread_condattr_destroy(&attr);
}

bool clock_cond_wait(pthread_cond_t *cond, pthread_mutex_t *mutex, int64_t deadline_ns)
{
	struct timespec deadline = { deadline_ns / NS_PER_S, deadline_ns % NS_PER_S };

	return pthread_cond_timedwait(cond, mutex, &deadline) == 0;
}
