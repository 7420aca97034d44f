/*
 * Preloaded into a node, this gives it a monotonic clock that is CLOCK_AHEAD_S ahead of the
 * machine's and gains CLOCK_DRIFT_PPM. It covers readings, and the deadlines of condition
 * variables, which in a node are all monotonic.
 */
#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <time.h>

#include "proto/os/clock.h"

static int (*true_gettime)(clockid_t clock, struct timespec *now);
static int64_t ahead_ns;
static double drift;

static double number_from(const char *variable)
{
	const char *text = getenv(variable);

	return text ? strtod(text, NULL) : 0;
}

__attribute__((constructor)) static void set_up(void)
{
	ahead_ns = (int64_t)(number_from("CLOCK_AHEAD_S") * NS_PER_S);
	drift = number_from("CLOCK_DRIFT_PPM") / 1e6;
	*(void **)&true_gettime = dlsym(RTLD_NEXT, "clock_gettime");
}

static int64_t to_ns(const struct timespec *time)
{
	return time->tv_sec * NS_PER_S + time->tv_nsec;
}

static struct timespec from_ns(int64_t ns)
{
	return ns < 0 ? (struct timespec){ 0 } : (struct timespec){ ns / NS_PER_S, ns % NS_PER_S };
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
int clock_gettime(clockid_t clock, struct timespec *now)
{
	/* Another library's constructor may run before ours. */
	if (!true_gettime)
		set_up();

	int result = true_gettime(clock, now);

	if (result == 0 && clock == CLOCK_MONOTONIC)
		*now = from_ns(to_ns(now) + (int64_t)((double)to_ns(now) * drift) + ahead_ns);
	return result;
}

int pthread_cond_timedwait(pthread_cond_t *cond, pthread_mutex_t *mutex, const struct timespec *end)
{
	int64_t ns = to_ns(end) - ahead_ns;
	struct timespec true_end = from_ns(ns - (int64_t)((double)ns * drift / (1 + drift)));

	return pthread_cond_clockwait(cond, mutex, CLOCK_MONOTONIC, &true_end);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
