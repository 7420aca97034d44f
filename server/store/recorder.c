#include "server/store/recorder.h"

#include <stdlib.h>

#include "proto/base/log.h"
#include "server/time/date.h"

#define STAGE_EVERY_NS NS_PER_S
#define SAVE_EVERY_NS (60 * NS_PER_S)
/* Reached only if the disk or a query stalls for minutes. Further plays are then lost. */
#define INBOX_MAX 4096

struct inbox {
	struct play *at;
	size_t count;
};

struct recorder {
	int64_t keep_us;
	pthread_t thread;

	pthread_mutex_t using; /* held across calls to SQLite; guards the next two */
	struct plays *plays;
	bool failing;

	pthread_mutex_t noting; /* held only briefly; guards the rest */
	pthread_cond_t wake;
	struct inbox inbox;
	int64_t last_id;
	bool stopping;
};

void recorder_note(struct recorder *recorder, struct play *play)
{
	struct inbox *inbox = &recorder->inbox;

	pthread_mutex_lock(&recorder->noting);
	if (!play->id)
		play->id = ++recorder->last_id;

	size_t after = inbox->count;

	while (after && inbox->at[after - 1].id != play->id)
		after--;
	if (after) {
		inbox->at[after - 1] = *play;
	} else if (inbox->count < INBOX_MAX) {
		inbox->at = xrealloc(inbox->at, inbox->count + 1, sizeof *play);
		inbox->at[inbox->count++] = *play;
	}
	pthread_mutex_unlock(&recorder->noting);
}

static bool stage(struct recorder *recorder, struct error *err)
{
	pthread_mutex_lock(&recorder->noting);

	struct inbox taken = recorder->inbox;

	recorder->inbox = (struct inbox){ 0 };
	pthread_mutex_unlock(&recorder->noting);

	bool ok = !taken.count || plays_stage(recorder->plays, taken.at, taken.count, err);

	free(taken.at);
	return ok;
}

/* Expiry comes first: on a full disk it may make the room. */
static void save(struct recorder *recorder)
{
	struct error err;
	bool ok = plays_expire(recorder->plays, clock_calendar_us() - recorder->keep_us, &err) &&
		plays_save(recorder->plays, &err);

	if (!ok && !recorder->failing)
		log_error("Proof of play is not being saved; its last %d rows wait in memory. %s",
			PLAYS_MAX_UNSAVED, err.message);
	recorder->failing = !ok;
}

static void catch_up(struct recorder *recorder, bool saving)
{
	struct error err;

	pthread_mutex_lock(&recorder->using);
	if (!stage(recorder, &err))
		log_error("Some proof of play was lost. %s", err.message);
	if (saving)
		save(recorder);
	pthread_mutex_unlock(&recorder->using);
}

void recorder_flush(struct recorder *recorder)
{
	catch_up(recorder, true);
}

int64_t recorder_reserve(struct recorder *recorder, int64_t count)
{
	pthread_mutex_lock(&recorder->noting);

	int64_t first = recorder->last_id + 1;

	recorder->last_id += count;
	pthread_mutex_unlock(&recorder->noting);
	return first;
}

/* False once it is time to stop. */
static bool rest(struct recorder *recorder)
{
	pthread_mutex_lock(&recorder->noting);
	if (!recorder->stopping)
		clock_cond_wait(
			&recorder->wake, &recorder->noting, clock_monotonic_ns() + STAGE_EVERY_NS);

	bool stopping = recorder->stopping;

	pthread_mutex_unlock(&recorder->noting);
	return !stopping;
}

static void *run(void *context)
{
	struct recorder *recorder = context;
	int64_t saved_ns = clock_monotonic_ns();

	for (bool running = true; running;) {
		running = rest(recorder);

		bool due = !running || clock_monotonic_ns() - saved_ns >= SAVE_EVERY_NS;

		catch_up(recorder, due);
		if (due)
			saved_ns = clock_monotonic_ns();
	}
	return NULL;
}

struct recorder *recorder_create(const char *directory, int keep_days, struct error *err)
{
	int64_t last_id;
	struct plays *plays = plays_open(directory, &last_id, err);

	if (!plays)
		return NULL;

	struct recorder *recorder = xcalloc(1, sizeof *recorder);

	recorder->keep_us = keep_days * US_PER_DAY;
	recorder->plays = plays;
	recorder->last_id = last_id;
	pthread_mutex_init(&recorder->using, NULL);
	pthread_mutex_init(&recorder->noting, NULL);
	clock_cond_init(&recorder->wake);
	recorder->thread = xthread("recorder", run, recorder);
	return recorder;
}

void recorder_destroy(struct recorder *recorder)
{
	if (!recorder)
		return;
	pthread_mutex_lock(&recorder->noting);
	recorder->stopping = true;
	pthread_cond_signal(&recorder->wake);
	pthread_mutex_unlock(&recorder->noting);
	pthread_join(recorder->thread, NULL);
	plays_close(recorder->plays);
	free(recorder);
}

bool recorder_report(struct recorder *recorder, enum play_report report,
	const struct play_query *query, play_visitor *visit, void *context, struct error *err)
{
	pthread_mutex_lock(&recorder->using);

	bool ok = stage(recorder, err) &&
		plays_report(recorder->plays, report, query, visit, context, err);

	pthread_mutex_unlock(&recorder->using);
	return ok;
}
