/* Turns the frames that a wall really showed into plays. Instants are on the calendar clock. */
#pragma once

#include "server/play/play_sample.h"
#include "server/store/play_log.h"

/* One layer of the wall. */
struct track {
	struct play play; /* open if its subject has a wall */
	int64_t noted_us;
	bool has_run; /* and run_us is the last that was counted */
	int64_t run_us;
};

/* Starts as zeros, but for the play log. */
struct play_tracker {
	struct play_log *play_log;
	struct track show, alert;
	struct play_sample held; /* what a frozen wall's picture is of */
	int64_t frozen_us;
	int panels, panels_online;
	bool taken_over; /* live pixels hide the show */
};

/* A frame has gone out, to be shown at at_us. It is not `whole` if an item could not be drawn. */
void play_tracker_frame(
	struct play_tracker *tracker, const struct screen *screen, int64_t at_us, bool whole);
/* The last frame is still up. Call it several times a second. */
void play_tracker_tick(struct play_tracker *tracker, int64_t now_us, int panels, int panels_online);
/* Ends the open plays where they were last seen. */
void play_tracker_break(struct play_tracker *tracker);
