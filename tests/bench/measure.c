#include "tests/bench/measure.h"

#include <math.h>
#include <time.h>

#include "tests/support/test.h"

#define RACES 15

double cpu_ms(pid_t pid)
{
	clockid_t clock;
	struct timespec used;

	assert_int_equal(clock_getcpuclockid(pid, &clock), 0);
	clock_gettime(clock, &used);
	return (double)used.tv_sec * 1e3 + (double)used.tv_nsec / 1e6;
}

void race_ms(bench_work *work, void *contexts[2], double least_ms[2])
{
	least_ms[0] = least_ms[1] = INFINITY;
	for (int i = 0; i < 2 * RACES; i++) {
		double start_ms = cpu_ms(0);

		work(contexts[i % 2]);
		least_ms[i % 2] = fmin(least_ms[i % 2], cpu_ms(0) - start_ms);
	}
}
