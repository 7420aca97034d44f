/* What the board does with no server: it holds its frame, goes dark, or plays the standby loop. */
#pragma once

#include "node/display/display.h"
#include "node/offline/keeper.h"

/* Starts as zeros, but for the first two. */
struct solo {
	struct display *display;
	struct keeper *keeper;
	struct kept kept;

	/* The loop runs on the server's calendar, or on the node's own if this is not known. */
	struct clock_estimate clock;
	int64_t calendar_offset_us; /* the calendar less that clock */

	bool active;
	int64_t due_ns; /* of the next picture, on the display's clock; 0 for at once */
	struct image *scratch;
};

/* Takes up what the keeper has made ready. */
void solo_refresh(struct solo *solo);
/* Makes darkness the fallback, without waiting for the keeper to save that. */
void solo_darken(struct solo *solo);
/* Queues what is due, and returns the node's instant at which to call again. */
int64_t solo_play(struct solo *solo, int64_t now_ns);
/* The server is back: drops what is queued. The display then needs its clock again. */
void solo_yield(struct solo *solo);
void solo_finish(struct solo *solo);
