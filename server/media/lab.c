#include "server/media/lab.h"

#include <jansson.h>
#include <stdlib.h>

#include "proto/base/log.h"
#include "proto/os/clock.h"
#include "server/media/spares.h"

#define CEL_PATIENCE_S 60

struct lab {
	char *directory;
	struct cache *cache;
	struct spares *spares;
	pthread_mutex_t lock;
	json_t *reported; /* why each file last failed; its first failure is in the log */
};

struct lab_job {
	struct lab *lab;
	const struct reel *reel;
	const atomic_bool *cancel;
	struct worker *worker;
};

struct lab *lab_create(const char *files_directory, struct cache *cache)
{
	struct lab *lab = xcalloc(1, sizeof *lab);

	lab->directory = xstrdup(files_directory);
	lab->cache = cache;
	lab->spares = spares_create();
	lab->reported = json_object();
	pthread_mutex_init(&lab->lock, NULL);
	return lab;
}

void lab_destroy(struct lab *lab)
{
	spares_destroy(lab->spares);
	pthread_mutex_destroy(&lab->lock);
	json_decref(lab->reported);
	free(lab->directory);
	free(lab);
}

struct lab_job *lab_begin(struct lab *lab, const struct reel *reel, const atomic_bool *cancel)
{
	struct lab_job job = { .lab = lab, .reel = reel, .cancel = cancel };

	return xmemdup(&job, sizeof job);
}

void lab_end(struct lab_job *job)
{
	worker_stop(job->worker);
	free(job);
}

static void report(struct lab *lab, const struct reel *reel, const struct error *err)
{
	pthread_mutex_lock(&lab->lock);

	bool is_news = !json_object_get(lab->reported, reel->sha256);

	json_object_set_new(lab->reported, reel->sha256, json_string(err->message));
	pthread_mutex_unlock(&lab->lock);
	if (is_news)
		log_warn("Media \"%s\" cannot be played; upload it again. %s", reel->name,
			err->message);
}

void lab_explain(struct lab *lab, const struct reel *reel, struct error *err)
{
	pthread_mutex_lock(&lab->lock);

	const char *cause = json_string_value(json_object_get(lab->reported, reel->sha256));

	error_format(err, ERROR_UNAVAILABLE, "Media \"%s\" cannot be played; upload it again. %s",
		reel->name, cause ? cause : "");
	pthread_mutex_unlock(&lab->lock);
}

static bool start_worker(struct lab_job *job, struct error *err)
{
	char *path = xasprintf("%s/%s", job->lab->directory, job->reel->sha256);

	job->worker = worker_start(path,
		(struct worker_limits){ WORKER_MEMORY_BYTES, CEL_PATIENCE_S, job->cancel }, err);
	free(path);
	return job->worker != NULL;
}

struct cel *lab_make(struct lab_job *job, int64_t offset_us)
{
	struct error err;
	struct cel *cel = NULL;

	if (job->worker || start_worker(job, &err))
		cel = worker_make_cel(job->worker, job->reel, offset_us, &err);
	if (!cel) {
		if (!job->cancel || !*job->cancel)
			report(job->lab, job->reel, &err);
		return NULL;
	}
	cache_offer(job->lab->cache, job->reel, cel, clock_monotonic_ns());
	return cel;
}

struct cel *lab_make_one(struct lab *lab, const struct reel *reel, int64_t offset_us)
{
	struct lab_job job = { .lab = lab, .reel = reel, .worker = spares_take(lab->spares, reel) };
	struct cel *cel = lab_make(&job, offset_us);

	if (cel && reel->duration_us)
		spares_keep(lab->spares, reel, job.worker);
	else
		worker_stop(job.worker);
	return cel;
}
