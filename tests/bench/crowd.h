/* A wall of real nodes on the null port, as many as a benchmark likes, on the rig's server. */
#pragma once

#include "tests/system/client.h"

struct crowd {
	struct child *nodes;
	int count;
};

extern struct crowd crowd;

/* Sums over the nodes, as the server last heard them, and the server's CPU time so far. */
struct counts {
	double shown, late, dropped, tiles, bytes;
	double server_ms, clock_ms;
};

/* Makes the wall "w", which plays nothing yet, and waits until every node is online. */
void crowd_start(int columns, int rows, int board_width, int board_height, int fps);
/* Plays a playlist of these items, given as JSON, from its start. */
void crowd_play(const char *items);
struct counts crowd_counts(void);
struct counts crowd_counts_since(struct counts before);
/* The counts of the next so many seconds. */
struct counts crowd_watch(double seconds);
/* Ends the nodes, and then the rig. */
int crowd_teardown(void **state);
