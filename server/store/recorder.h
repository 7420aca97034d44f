/* Takes plays from the frame loop, and saves them in batches on a thread of its own. */
#pragma once

#include "server/store/plays.h"

struct recorder;

struct recorder *recorder_create(const char *directory, int keep_days, struct error *err);
/* Accepts NULL. Saves what is left. */
void recorder_destroy(struct recorder *recorder);

/* Notes a play as it now stands, and gives it an id if that is 0. Never waits on SQLite. */
void recorder_note(struct recorder *recorder, struct play *play);
/* Saves now what has been noted, if the disk allows. */
void recorder_flush(struct recorder *recorder);
/* Sets aside ids for plays that are saved by other means, and gives the first. */
int64_t recorder_reserve(struct recorder *recorder, int64_t count);
/* plays_report() of all that has been noted, from any thread. */
bool recorder_report(struct recorder *recorder, enum play_report report,
	const struct play_query *query, play_visitor *visit, void *context, struct error *err);
