/* Has workers make cels from stored files while the caller waits, for players and previews. */
#pragma once

#include "server/media/cache.h"

struct lab;     /* any thread may use it */
struct lab_job; /* one reel's worker, for one thread */

/* Every cel made is offered to the cache, which outlasts the lab. */
NEVER_NULL struct lab *lab_create(const char *files_directory, struct cache *cache);
void lab_destroy(struct lab *lab);

/* Opens nothing yet. The reel outlasts the job. Setting *cancel, if given, makes the job fail. */
NEVER_NULL struct lab_job *lab_begin(
	struct lab *lab, const struct reel *reel, const atomic_bool *cancel);
/*
 * The caller holds the cel at this offset within a lap. NULL means that the job has failed and
 * can only be ended; the first failure of each file is logged.
 */
struct cel *lab_make(struct lab_job *job, int64_t offset_us);
void lab_end(struct lab_job *job);
/* A job of one cel. */
struct cel *lab_make_one(struct lab *lab, const struct reel *reel, int64_t offset_us);
/* Says why a job for the reel last failed. */
void lab_explain(struct lab *lab, const struct reel *reel, struct error *err);
