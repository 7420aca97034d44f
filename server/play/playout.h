/*
 * Playout draws every screen a little ahead of time, and hands on the tiles that changed. It has no
 * thread and takes no lock: the frame loop calls it, and a test can, on a clock of its own.
 */
#pragma once

#include "server/play/output.h"

struct playout_options {
	const struct clocks *clocks;
	struct fonts *fonts; /* with at least one drawing thread */
	struct play_log *play_log;
	int64_t lead_us;
	/* Takes a list of tile packets, which may be empty. Any drawing thread may call it. */
	void (*post)(void *context, struct inbox_entry *packets);
	void *context;
};

struct playout;

NEVER_NULL struct playout *playout_create(struct playout_options options);
/* Ends the plays that are open. */
void playout_destroy(struct playout *playout);

/* Takes the caller's hold on a snapshot, and gives back that on the one before, or NULL. */
const struct snapshot *playout_set_snapshot(
	struct playout *playout, const struct snapshot *snapshot);
/* These two take what they are given. */
void playout_set_live(struct playout *playout, struct live_frames *live_frames);
void playout_set_online(struct playout *playout, json_t *online);

/* Plays the frames that are due, and returns the monotonic instant at which to call again. */
int64_t playout_run(struct playout *playout);

/*
 * False until the wall's canvas shows all that the snapshot with this serial has. Then true, with
 * a loan of it; or with NULL, if there is no such wall.
 */
bool playout_lend(struct playout *playout, const char *wall, uint64_t serial,
	struct canvas_loan **loan, struct exposure *exposure);
