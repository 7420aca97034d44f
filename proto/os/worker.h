/* A worker is a thread that runs jobs, one at a time, each when it is woken or its time comes. */
#pragma once

#include <stdatomic.h>

#include "proto/base/util.h"

/* What a job returns to run again at once, after the others; or only when it is woken. */
#define JOB_AGAIN 0
#define JOB_IDLE INT64_MAX

struct worker;

/* Does what there is to do, and returns the monotonic instant at which to run again. */
typedef int64_t job_function(void *context, int64_t now_ns);

/* Its owner keeps it in place while it is started, and leaves the members alone. */
struct job {
	struct worker *worker;
	job_function *run;
	void *context;
	atomic_bool woken;
	int64_t due_ns;
	struct job *next;
};

/* The thread has this name, and the caller's priority. */
NEVER_NULL struct worker *worker_create(const char *name);
/* Accepts NULL. Waits for the job that is running, and runs no more. */
void worker_destroy(struct worker *worker);

/* Its first run is as soon as may be. */
void job_start(struct job *job, struct worker *worker, job_function *run, void *context);
/* It runs once more, even if it is running now. Any thread may call this, and none waits. */
void job_wake(struct job *job);
/* Waits until it is not running. Waking it then does nothing, for as long as its worker lasts. */
void job_stop(struct job *job);
