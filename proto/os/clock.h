/* The two clocks. Monotonic time stamps frames; calendar time decides what plays. */
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

#define NS_PER_US INT64_C(1000)
#define NS_PER_MS INT64_C(1000000)
#define NS_PER_S INT64_C(1000000000)
#define US_PER_MS INT64_C(1000)
#define US_PER_S INT64_C(1000000)

int64_t clock_monotonic_ns(void);
/* Since 1970 UTC. It can step either way. */
int64_t clock_calendar_us(void);
/* The calendar less the monotonic clock. They slew together, so it holds until a step. */
int64_t clock_calendar_offset_us(void);

/* For code that a test runs on a clock of its own. */
struct clocks {
	int64_t (*monotonic_ns)(void);
	int64_t (*calendar_us)(void);
	int64_t (*calendar_offset_us)(void);
};

extern const struct clocks system_clocks;

/* A condition variable whose deadlines are monotonic. */
void clock_cond_init(pthread_cond_t *cond);
/* False once the deadline has passed. */
bool clock_cond_wait(pthread_cond_t *cond, pthread_mutex_t *mutex, int64_t deadline_ns);
