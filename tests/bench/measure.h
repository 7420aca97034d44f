/* Clocks for benchmarks. They count CPU time, which other work on the machine disturbs least. */
#pragma once

#include <sys/types.h>

/* Of a process, or of this one for 0. */
double cpu_ms(pid_t pid);

typedef void bench_work(void *context);

/* Runs two pieces of work in turn, many times, and gives the least that each took. */
void race_ms(bench_work *work, void *contexts[2], double least_ms[2]);
