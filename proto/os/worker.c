#include "proto/os/worker.h"

#include <semaphore.h>
#include <stdlib.h>
#include <time.h>

#include "proto/os/clock.h"

struct worker {
	pthread_t thread;
	sem_t bell;       /* not a condition variable, whose signaller needs the mutex */
	atomic_bool rung; /* keeps many wakes to one ring */

	pthread_mutex_t mutex; /* over what follows; never held while a job runs */
	pthread_cond_t finished;
	struct job *jobs;
	const struct job *running;
	bool stopping;
};

static void ring(struct worker *worker)
{
	if (!atomic_exchange(&worker->rung, true))
		sem_post(&worker->bell);
}

static void sleep_until(struct worker *worker, int64_t due_ns)
{
	struct timespec deadline = { due_ns / NS_PER_S, due_ns % NS_PER_S };
	int result = due_ns == JOB_IDLE ? sem_wait(&worker->bell)
					: sem_clockwait(&worker->bell, CLOCK_MONOTONIC, &deadline);

	/* An exchange, so that this sees all that those who found it rung had done. */
	if (result == 0)
		atomic_exchange(&worker->rung, false);
}

static void run_job(struct worker *worker, struct job *job, int64_t now_ns)
{
	job_function *run = job->run;

	worker->running = job;
	pthread_mutex_unlock(&worker->mutex);

	int64_t due_ns = run(job->context, now_ns);

	pthread_mutex_lock(&worker->mutex);
	job->due_ns = due_ns;
	worker->running = NULL;
	pthread_cond_broadcast(&worker->finished);
}

/* Returns when the next is due. */
static int64_t run_due_jobs(struct worker *worker)
{
	int64_t next_ns = JOB_IDLE;

	for (struct job *job = worker->jobs; job && !worker->stopping; job = job->next) {
		int64_t now_ns = clock_monotonic_ns();

		if (atomic_exchange(&job->woken, false) || job->due_ns <= now_ns)
			run_job(worker, job, now_ns);
		next_ns = MIN(next_ns, job->due_ns);
	}
	return next_ns;
}

static void *work(void *context)
{
	struct worker *worker = context;

	for (bool stopping = false; !stopping;) {
		pthread_mutex_lock(&worker->mutex);

		int64_t next_ns = run_due_jobs(worker);

		stopping = worker->stopping;
		pthread_mutex_unlock(&worker->mutex);
		if (!stopping && next_ns > clock_monotonic_ns())
			sleep_until(worker, next_ns);
	}
	return NULL;
}

struct worker *worker_create(const char *name)
{
	struct worker *worker = xcalloc(1, sizeof *worker);

	sem_init(&worker->bell, 0, 0);
	pthread_mutex_init(&worker->mutex, NULL);
	pthread_cond_init(&worker->finished, NULL);
	worker->thread = xthread(name, work, worker);
	return worker;
}

void worker_destroy(struct worker *worker)
{
	if (!worker)
		return;
	pthread_mutex_lock(&worker->mutex);
	worker->stopping = true;
	pthread_mutex_unlock(&worker->mutex);
	ring(worker);
	pthread_join(worker->thread, NULL);
	sem_destroy(&worker->bell);
	free(worker);
}

void job_start(struct job *job, struct worker *worker, job_function *run, void *context)
{
	pthread_mutex_lock(&worker->mutex);
	*job = (struct job){ worker, run, context, .next = worker->jobs };
	worker->jobs = job;
	pthread_mutex_unlock(&worker->mutex);
	ring(worker);
}

void job_wake(struct job *job)
{
	job->woken = true;
	ring(job->worker);
}

static int64_t do_nothing(void *context, int64_t now_ns)
{
	return JOB_IDLE;
}

void job_stop(struct job *job)
{
	struct worker *worker = job->worker;
	struct job **link = &worker->jobs;

	pthread_mutex_lock(&worker->mutex);
	/* Or a job that always runs again might never be caught at rest. */
	job->run = do_nothing;
	while (worker->running == job)
		pthread_cond_wait(&worker->finished, &worker->mutex);
	while (*link != job)
		link = &(*link)->next;
	*link = job->next;
	pthread_mutex_unlock(&worker->mutex);
}
