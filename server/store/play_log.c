#include "server/store/play_log.h"

#include <stdlib.h>

#include "proto/base/log.h"
#include "proto/os/mailbox.h"
#include "server/time/date.h"

#define COLLECT_EVERY_NS (250 * NS_PER_MS)
#define STAGE_EVERY_NS NS_PER_S
#define SAVE_EVERY_NS (60 * NS_PER_S)
/* Reached only if the disk or a query stalls for minutes. Further plays are then lost. */
#define BATCH_MAX 4096

struct note {
	struct inbox_entry entry;
	struct play play;
};

/* The last that was noted of each play. */
struct batch {
	struct play *at;
	size_t count;
};

struct play_log {
	int64_t keep_us;
	struct inbox notes;
	_Atomic int64_t last_id;
	struct job collect, write;

	pthread_mutex_t using; /* held across calls to SQLite; guards the next three */
	struct plays *plays;
	bool failing;
	int64_t saved_ns;

	pthread_mutex_t batching; /* held only briefly */
	struct batch batch;
};

void play_log_note(struct play_log *play_log, struct play *play)
{
	if (!play->id)
		play->id = ++play_log->last_id;
	inbox_add(&play_log->notes, xmemdup(&(struct note){ .play = *play }, sizeof(struct note)));
}

static void add_to_batch(struct batch *batch, const struct play *play)
{
	size_t after = batch->count;

	while (after && batch->at[after - 1].id != play->id)
		after--;
	if (after) {
		batch->at[after - 1] = *play;
	} else if (batch->count < BATCH_MAX) {
		batch->at = xrealloc(batch->at, batch->count + 1, sizeof *play);
		batch->at[batch->count++] = *play;
	}
}

/* Apart from writing, so that notes do not pile up while the disk stalls. */
static int64_t collect(void *context, int64_t now_ns)
{
	struct play_log *play_log = context;

	pthread_mutex_lock(&play_log->batching);

	struct inbox_entry *notes = inbox_take(&play_log->notes);

	for (struct note *note; (note = inbox_next(&notes)); free(note))
		add_to_batch(&play_log->batch, &note->play);
	pthread_mutex_unlock(&play_log->batching);
	return now_ns + COLLECT_EVERY_NS;
}

static bool stage(struct play_log *play_log, struct error *err)
{
	collect(play_log, 0);
	pthread_mutex_lock(&play_log->batching);

	struct batch taken = play_log->batch;

	play_log->batch = (struct batch){ 0 };
	pthread_mutex_unlock(&play_log->batching);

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

/* Called with `using` held, which it lets go of. */
static void catch_up(struct play_log *play_log, bool saving)
{
	struct error err;

	if (!stage(play_log, &err))
		log_error("Some proof of play was lost. %s", err.message);
	if (saving) {
		save(play_log);
		play_log->saved_ns = clock_monotonic_ns();
	}
	pthread_mutex_unlock(&play_log->using);
}

void play_log_flush(struct play_log *play_log)
{
	pthread_mutex_lock(&play_log->using);
	catch_up(play_log, true);
}

int64_t play_log_reserve(struct play_log *play_log, int64_t count)
{
	return atomic_fetch_add(&play_log->last_id, count) + 1;
}

/* It does not wait for a long report, which would hold up the worker's other jobs. */
static int64_t write_batch(void *context, int64_t now_ns)
{
	struct play_log *play_log = context;

	if (pthread_mutex_trylock(&play_log->using) == 0)
		catch_up(play_log, now_ns - play_log->saved_ns >= SAVE_EVERY_NS);
	return now_ns + STAGE_EVERY_NS;
}

struct play_log *play_log_create(const char *directory, int keep_days, struct worker *jobs,
	struct worker *timers, struct error *err)
{
	int64_t last_id;
	struct plays *plays = plays_open(directory, &last_id, err);

	if (!plays)
		return NULL;

	struct play_log *play_log = xcalloc(1, sizeof *play_log);

	play_log->keep_us = keep_days * US_PER_DAY;
	play_log->plays = plays;
	play_log->last_id = last_id;
	play_log->saved_ns = clock_monotonic_ns();
	pthread_mutex_init(&play_log->using, NULL);
	pthread_mutex_init(&play_log->batching, NULL);
	job_start(&play_log->collect, timers, collect, play_log);
	job_start(&play_log->write, jobs, write_batch, play_log);
	return play_log;
}

void play_log_destroy(struct play_log *play_log)
{
	if (!play_log)
		return;
	job_stop(&play_log->collect);
	job_stop(&play_log->write);
	play_log_flush(play_log);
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
