/* What the board does with no server: it holds its frame, goes dark, or plays the standby loop. */
#pragma once

#include "node/display/display.h"
#include "node/offline/store.h"

/* Starts as zeros, but for the first two. */
struct offline_player {
	struct display *display;
	struct offline_store *store;
	struct kept kept;

	/* The loop runs on the server's calendar, or on the node's own if this is not known. */
	struct clock_estimate clock;
	int64_t calendar_offset_us; /* the calendar less that clock */

	bool active;
	int64_t due_ns; /* of the next picture, on the display's clock; 0 for at once */
	struct image *scratch;
};

/* Takes up what the offline store has made ready. */
void offline_player_refresh(struct offline_player *player);
/* Makes darkness the fallback, without waiting for the offline store to save that. */
void offline_player_darken(struct offline_player *player);
/* Queues what is due, and returns the node's instant at which to call again. */
int64_t offline_player_play(struct offline_player *player, int64_t now_ns);
/* The server is back: drops what is queued. The display then needs its clock again. */
void offline_player_yield(struct offline_player *player);
void offline_player_finish(struct offline_player *player);
