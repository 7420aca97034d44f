/* Takes plays from the frame loop, and saves them in batches. */
#pragma once

#include "proto/os/worker.h"
#include "server/store/plays.h"

struct play_log;

struct play_log *play_log_create(const char *directory, int keep_days, struct worker *jobs,
	struct worker *timers, struct error *err);
/* Accepts NULL. Saves what is left. */
void play_log_destroy(struct play_log *play_log);

/* Notes a play as it now stands, and gives it an id if that is 0. Takes no lock. */
void play_log_note(struct play_log *play_log, struct play *play);
/* Saves now what has been noted, if the disk allows. */
void play_log_flush(struct play_log *play_log);
/* Sets aside ids for plays that are saved by other means, and gives the first. */
int64_t play_log_reserve(struct play_log *play_log, int64_t count);
/* plays_report() of all that has been noted, from any thread. */
bool play_log_report(struct play_log *play_log, enum play_report report,
	const struct play_query *query, play_visitor *visit, void *context, struct error *err);
