/* Has jailed decoders make frames from stored files, while a player or a preview waits. */
#pragma once

#include "proto/os/worker.h"
#include "server/media/cache.h"

struct decode_service; /* any thread may use it */
struct decode_job;     /* one clip's decoder, for one thread */

/* Every frame made is offered to the cache, which outlasts the decode service. */
NEVER_NULL struct decode_service *decode_service_create(
	const char *files_directory, struct cache *cache, struct worker *timers);
void decode_service_destroy(struct decode_service *service);

/* Opens nothing yet. The clip outlasts the job. Setting *cancel, if given, makes the job fail. */
NEVER_NULL struct decode_job *decode_job_begin(
	struct decode_service *service, const struct clip *clip, const atomic_bool *cancel);
/*
 * The caller holds the frame at this offset within a lap. NULL means that the job has failed and
 * can only be ended; the first failure of each file is logged.
 */
struct clip_frame *decode_job_frame(struct decode_job *job, int64_t offset_us);
void decode_job_end(struct decode_job *job);
/* A job of one frame. */
struct clip_frame *decode_service_frame(
	struct decode_service *service, const struct clip *clip, int64_t offset_us);
/* Says why a job for the clip last failed. */
void decode_service_explain(
	struct decode_service *service, const struct clip *clip, struct error *err);
