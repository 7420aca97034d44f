/* A wall on the rig's server: of real nodes on the null port if it is small, or of stand-ins. */
#pragma once

#include "tests/bench/extras.h"
#include "tests/system/client.h"

struct crowd {
	struct child *nodes; /* or */
	struct extras *extras;
	int count;
};

extern struct crowd crowd;

/* The nodes as the server last heard them, and its CPU time so far. */
struct crowd_count {
	const json_t *nodes;
	int64_t asked_ns, answered_ns;
	double server_ms;
};

/* What happened between two of those. */
struct counts {
	double shown, late, dropped, tiles, bytes; /* of all the nodes */
	double frames;                             /* the most tiles that one node was sent */
	double server_ms, clock_ms;
};

struct crowd_grid {
	int columns, rows, board_width, board_height;
};

/* Starts stand-ins, and waits until each has been online. Their walls may be made first. */
void crowd_join_extras(int count, int board_width, int board_height);
/* Makes a wall of the nodes from that number on. `fields` is one or more members of its JSON. */
void crowd_wall(const char *name, int first_node, struct crowd_grid grid, const char *fields);
/* Makes the wall "w", which plays nothing yet, and waits until every node is online. */
void crowd_start(int columns, int rows, int board_width, int board_height, int fps);
/* Plays a playlist of these items, given as JSON. */
void crowd_play(const char *items);
/* Waits until the server has no decoder left, as when the clip that plays is all in its cache. */
void crowd_await_cache(void);
struct crowd_count crowd_count(void);
struct counts crowd_counts_since(struct crowd_count then);
/* The counts of the next so many seconds. */
struct counts crowd_watch(double seconds);
/* Prints and gives the share that was late, dropped or never drawn, if all frames differ. */
double counts_missed_percent(struct counts counts, int fps);
/* Ends the nodes, and has the server forget them and the wall. */
void crowd_stop(void);
/* Ends the nodes, and then the rig. */
int crowd_teardown(void **state);
