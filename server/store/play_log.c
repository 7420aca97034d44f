#include "server/store/play_log.h"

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

struct play_log {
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

void play_log_note(struct play_log *play_log, struct play *play)
{
	struct inbox *inbox = &play_log->inbox;

	pthread_mutex_lock(&play_log->noting);
	if (!play->id)
		play->id = ++play_log->last_id;

	size_t after = inbox->count;

	while (after && inbox->at[after - 1].id != play->id)
		after--;
	if (after) {
		inbox->at[after - 1] = *play;
	} else if (inbox->count < INBOX_MAX) {
		inbox->at = xrealloc(inbox->at, inbox->count + 1, sizeof *play);
		inbox->at[inbox->count++] = *play;
	}
	pthread_mutex_unlock(&play_log->noting);
}

static bool stage(struct play_log *play_log, struct error *err)
{
	pthread_mutex_lock(&play_log->noting);

	struct inbox taken = play_log->inbox;

	play_log->inbox = (struct inbox){ 0 };
	pthread_mutex_unlock(&play_log->noting);

	bool ok = !taken.count || plays_stage(play_log->plays, taken.at, taken.count, err);

	free(taken.at);
	return ok;
}

/* Expiry comes first: on a full disk it may make the room. */
static void save(struct play_log *play_log)
{
	struct error err;
	bool ok = plays_expire(play_log->plays, clock_calendar_us() - play_log->keep_us, &err) &&
		plays_save(play_log->plays, &err);

	if (!ok && !play_log->failing)
		log_error("Proof of play is not being saved; its last %d rows wait in memory. %s",
			PLAYS_MAX_UNSAVED, err.message);
	play_log->failing = !ok;
}

static void catch_up(struct play_log *play_log, bool saving)
{
	struct error err;

	pthread_mutex_lock(&play_log->using);
	if (!stage(play_log, &err))
		log_error("Some proof of play was lost. %s", err.message);
	if (saving)
		save(play_log);
	pthread_mutex_unlock(&play_log->using);
}

void play_log_flush(struct play_log *play_log)
{
	catch_up(play_log, true);
}

int64_t play_log_reserve(struct play_log *play_log, int64_t count)
{
	pthread_mutex_lock(&play_log->noting);

	int64_t first = play_log->last_id + 1;

	play_log->last_id += count;
	pthread_mutex_unlock(&play_log->noting);
	return first;
}

/* False once it is time to stop. */
static bool rest(struct play_log *play_log)
{
	pthread_mutex_lock(&play_log->noting);
	if (!play_log->stopping)
		clock_cond_wait(
			&play_log->wake, &play_log->noting, clock_monotonic_ns() + STAGE_EVERY_NS);

	bool stopping = play_log->stopping;

	pthread_mutex_unlock(&play_log->noting);
	return !stopping;
}

static void *run(void *context)
{
	struct play_log *play_log = context;
	int64_t saved_ns = clock_monotonic_ns();

	for (bool running = true; running;) {
		running = rest(play_log);

		bool due = !running || clock_monotonic_ns() - saved_ns >= SAVE_EVERY_NS;

		catch_up(play_log, due);
		if (due)
			saved_ns = clock_monotonic_ns();
	}
	return NULL;
}

struct play_log *play_log_create(const char *directory, int keep_days, struct error *err)
{
	int64_t last_id;
	struct plays *plays = plays_open(directory, &last_id, err);

	if (!plays)
		return NULL;

	struct play_log *play_log = xcalloc(1, sizeof *play_log);

	play_log->keep_us = keep_days * US_PER_DAY;
	play_log->plays = plays;
	play_log->last_id = last_id;
	pthread_mutex_init(&play_log->using, NULL);
	pthread_mutex_init(&play_log->noting, NULL);
	clock_cond_init(&play_log->wake);
	play_log->thread = xthread("play log", run, play_log);
	return play_log;
}

void play_log_destroy(struct play_log *play_log)
{
	if (!play_log)
		return;
	pthread_mutex_lock(&play_log->noting);
	play_log->stopping = true;
	pthread_cond_signal(&play_log->wake);
	pthread_mutex_unlock(&play_log->noting);
	pthread_join(play_log->thread, NULL);
	plays_close(play_log->plays);
	free(play_log);
}

bool play_log_report(struct play_log *play_log, enum play_report report,
	const struct play_query *query, play_visitor *visit, void *context, struct error *err)
{
	pthread_mutex_lock(&play_log->using);

	bool ok = stage(play_log, err) &&
		plays_report(play_log->plays, report, query, visit, context, err);

	pthread_mutex_unlock(&play_log->using);
	return ok;
}
