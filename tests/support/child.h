/* Runs real programs, and waits on conditions. */
#pragma once

#include <sys/types.h>

#include "proto/os/clock.h"

/* How long a test waits for what should happen at once. */
#define PATIENCE_NS (30 * NS_PER_S)

struct child {
	pid_t pid; /* 0 once it has ended */
	const char *output_path;
	char output[16384];
};

/* The environment's `variable` holds the program's path. The words end in NULL. */
void child_start(struct child *child, const char *variable, const char *const *words);
#define CHILD_START(child, variable, ...) \
	child_start(child, variable, (const char *const[]){ __VA_ARGS__, NULL })
/* Sends the signal unless it is 0, waits, and gives the exit status. */
int child_finish(struct child *child, int signal_number);
/* Waits without failing the test. Gives the exit status, or -1 if there is none in time. */
int child_wait(struct child *child);
/* Sends SIGSTOP, and waits until every thread has stopped, which kill() does not. */
void child_suspend(const struct child *child);
/* For teardowns. Does nothing if it has ended. */
void child_kill(struct child *child);
/* Its stdout and stderr so far. */
const char *child_output(struct child *child);
void child_await_output(struct child *child, const char *part);

/* Pauses briefly between two looks at a condition, and fails the test past the deadline. */
void keep_waiting(int64_t deadline_ns, const char *for_what);
#define AWAIT(condition) \
	for (int64_t until_ns = clock_monotonic_ns() + PATIENCE_NS; !(condition);) \
	keep_waiting(until_ns, #condition)
