/* Turns the frames that a wall really showed into plays. Instants are on the calendar clock. */
#pragma once

#include "server/play/sighting.h"
#include "server/store/recorder.h"

/* One layer of the wall. */
struct track {
	struct play play; /* open if its subject has a wall */
	int64_t noted_us;
	bool has_run; /* and run_us is the last that was counted */
	int64_t run_us;
};

/* Starts as zeros, but for the recorder. */
struct tally {
	struct recorder *recorder;
	struct track show, alert;
	struct sighting held; /* what a frozen wall's picture is of */
	int64_t frozen_us;
	int panels, panels_online;
	bool taken_over; /* live pixels hide the show */
};

/* A frame has gone out, to be shown at at_us. It is not `whole` if an item could not be drawn. */
void tally_frame(struct tally *tally, const struct screen *screen, int64_t at_us, bool whole);
/* The last frame is still up. Call it several times a second. */
void tally_tick(struct tally *tally, int64_t now_us, int panels, int panels_online);
/* Ends the open plays where they were last seen. */
void tally_break(struct tally *tally);
