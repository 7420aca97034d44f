/*
 * A jailed child process that decodes one file, so that no file can crash the server or reach
 * beyond itself. Nothing that it says is trusted. One thread at a time may use it.
 */
#pragma once

#include <sys/types.h>

#include "server/media/errand.h"

struct worker_limits {
	int64_t memory_bytes;
	int64_t patience_s;        /* for each call */
	const atomic_bool *cancel; /* optional: another thread sets it to make a call fail soon */
};

/* Enough for a picture of MEDIA_MAX_PIXELS at sixteen bits. */
#define WORKER_MEMORY_BYTES (INT64_C(1536) << 20)

struct worker;

/* On failure: NULL. No error names the path. */
struct worker *worker_start(const char *path, struct worker_limits limits, struct error *err);
/* Accepts NULL. */
void worker_stop(struct worker *worker);
pid_t worker_pid(const struct worker *worker);

/* After either fails, only stop the worker. */
bool worker_examine(struct worker *worker, struct findings *found, struct error *err);
/* The caller holds the cel at this offset within a lap. Every call is for the same reel. */
struct cel *worker_make_cel(
	struct worker *worker, const struct reel *reel, int64_t offset_us, struct error *err);
