#include "server/render/media/lab.h"

#include <jansson.h>
#include <stdlib.h>

#include "proto/clock.h"
#include "proto/log.h"
#include "server/render/media/decoder.h"
#include "server/render/media/scaler.h"

struct lab {
	char *directory;
	struct cache *cache;
	pthread_mutex_t lock;
	json_t *reported; /* a set of the files whose failure is in the log */
};

struct lab_job {
	struct lab *lab;
	const struct reel *reel;
	const atomic_bool *cancel;
	struct decoder *decoder;
	struct scaler *scaler;
};

struct lab *lab_create(const char *files_directory, struct cache *cache)
{
	struct lab *lab = xcalloc(1, sizeof *lab);

	lab->directory = xstrdup(files_directory);
	lab->cache = cache;
	lab->reported = json_object();
	pthread_mutex_init(&lab->lock, NULL);
	return lab;
}

void lab_destroy(struct lab *lab)
{
	pthread_mutex_destroy(&lab->lock);
	json_decref(lab->reported);
	free(lab->directory);
	free(lab);
}

struct lab_job *lab_begin(struct lab *lab, const struct reel *reel, const atomic_bool *cancel)
{
	struct lab_job job = { .lab = lab,
		.reel = reel,
		.cancel = cancel,
		.scaler = scaler_create(reel->width, reel->height, reel->fit) };

	return xmemdup(&job, sizeof job);
}

void lab_end(struct lab_job *job)
{
	decoder_close(job->decoder);
	scaler_destroy(job->scaler);
	free(job);
}

static void report(struct lab *lab, const struct reel *reel, const struct error *err)
{
	pthread_mutex_lock(&lab->lock);

	bool is_news = !json_object_get(lab->reported, reel->sha256);

	json_object_set_new(lab->reported, reel->sha256, json_true());
	pthread_mutex_unlock(&lab->lock);
	if (is_news)
		log_warn("Media \"%s\" cannot be played; upload it again. %s", reel->name,
			err->message);
}

static bool open_decoder(struct lab_job *job, struct error *err)
{
	char *path = xasprintf("%s/%s", job->lab->directory, job->reel->sha256);

	job->decoder = decoder_open(path, job->cancel, err);
	free(path);
	return job->decoder != NULL;
}

struct cel *lab_make(struct lab_job *job, int64_t offset_us)
{
	struct decoded decoded;
	struct error err;
	struct cel *cel = NULL;

	if ((job->decoder || open_decoder(job, &err)) &&
		decoder_frame_at(job->decoder, offset_us, &decoded, &err))
		cel = scaler_run(job->scaler, decoded.frame, &err);
	if (!cel) {
		if (!job->cancel || !*job->cancel)
			report(job->lab, job->reel, &err);
		return NULL;
	}
	cel->from_us = decoded.from_us;
	cel->until_us = MIN(decoded.until_us, reel_lap_us(job->reel));
	cache_offer(job->lab->cache, job->reel, cel, clock_monotonic_ns());
	return cel;
}
