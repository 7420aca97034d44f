#include "server/media/decode_service.h"

#include <jansson.h>
#include <stdlib.h>

#include "proto/base/log.h"
#include "proto/os/clock.h"
#include "server/media/idle_decoders.h"

#define FRAME_PATIENCE_S 60

struct decode_service {
	char *directory;
	struct cache *cache;
	struct idle_decoders *idle;
	pthread_mutex_t lock;
	json_t *reported; /* why each file last failed; its first failure is in the log */
};

struct decode_job {
	struct decode_service *service;
	const struct clip *clip;
	const atomic_bool *cancel;
	struct decoder_child *child;
};

struct decode_service *decode_service_create(
	const char *files_directory, struct cache *cache, struct worker *timers)
{
	struct decode_service *service = xcalloc(1, sizeof *service);

	service->directory = xstrdup(files_directory);
	service->cache = cache;
	service->idle = idle_decoders_create(timers);
	service->reported = json_object();
	pthread_mutex_init(&service->lock, NULL);
	return service;
}

void decode_service_destroy(struct decode_service *service)
{
	idle_decoders_destroy(service->idle);
	pthread_mutex_destroy(&service->lock);
	json_decref(service->reported);
	free(service->directory);
	free(service);
}

struct decode_job *decode_job_begin(
	struct decode_service *service, const struct clip *clip, const atomic_bool *cancel)
{
	struct decode_job job = { .service = service, .clip = clip, .cancel = cancel };

	return xmemdup(&job, sizeof job);
}

void decode_job_end(struct decode_job *job)
{
	decoder_child_stop(job->child);
	free(job);
}

static void report(struct decode_service *service, const struct clip *clip, const struct error *err)
{
	pthread_mutex_lock(&service->lock);

	bool is_news = !json_object_get(service->reported, clip->sha256);

	json_object_set_new(service->reported, clip->sha256, json_string(err->message));
	pthread_mutex_unlock(&service->lock);
	if (is_news)
		log_warn("Media \"%s\" cannot be played; upload it again. %s", clip->name,
			err->message);
}

void decode_service_explain(
	struct decode_service *service, const struct clip *clip, struct error *err)
{
	pthread_mutex_lock(&service->lock);

	const char *cause = json_string_value(json_object_get(service->reported, clip->sha256));

	error_format(err, ERROR_UNAVAILABLE, "Media \"%s\" cannot be played; upload it again. %s",
		clip->name, cause ? cause : "");
	pthread_mutex_unlock(&service->lock);
}

static bool start_decoder_child(struct decode_job *job, struct error *err)
{
	char *path = xasprintf("%s/%s", job->service->directory, job->clip->sha256);

	job->child = decoder_child_start(path,
		(struct jail_limits){ DECODER_CHILD_MEMORY_BYTES, FRAME_PATIENCE_S, job->cancel },
		err);
	free(path);
	return job->child != NULL;
}

struct clip_frame *decode_job_frame(struct decode_job *job, int64_t offset_us)
{
	struct error err;
	struct clip_frame *frame = NULL;

	if (job->child || start_decoder_child(job, &err))
		frame = decoder_child_make_frame(job->child, job->clip, offset_us, &err);
	if (!frame) {
		if (!job->cancel || !*job->cancel)
			report(job->service, job->clip, &err);
		return NULL;
	}
	cache_offer(job->service->cache, job->clip, frame, clock_monotonic_ns());
	return frame;
}

struct clip_frame *decode_service_frame(
	struct decode_service *service, const struct clip *clip, int64_t offset_us)
{
	struct decode_job job = {
		.service = service, .clip = clip, .child = idle_decoders_take(service->idle, clip)
	};
	struct clip_frame *frame = decode_job_frame(&job, offset_us);

	if (frame && clip->duration_us)
		idle_decoders_keep(service->idle, clip, job.child);
	else
		decoder_child_stop(job.child);
	return frame;
}
