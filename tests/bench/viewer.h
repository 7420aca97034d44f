/* A client on a thread of its own, which asks the rig's server for one thing again and again. */
#pragma once

#include <stdatomic.h>

#include "proto/base/util.h"

struct viewer {
	const char *path; /* under /api/v1 */
	const char *body; /* optional: JSON to post */
	double gap_s;     /* the least time from one request to the next */

	atomic_size_t bytes, answers, failures;

	pthread_t thread;
	bool running;
	atomic_bool closing;
};

void viewer_start(struct viewer *viewer);
/* Waits for the request that is under way. Does nothing unless it is running. */
void viewer_stop(struct viewer *viewer);
