/*
 * Keeps the node's fallback, and its standby loop, in the state directory. A thread of its own
 * does the writing, so that a slow card makes no frame late. One other thread calls these.
 */
#pragma once

#include "proto/wire/standby.h"

/* A fallback that can be carried out. Starts as zeros, which hold the last frame. */
struct kept {
	struct fallback fallback;
	struct standby *loop; /* NULL unless it has one */
};

struct keeper;

/* Starts by reading what an earlier run kept. Borrows the path. */
struct keeper *keeper_start(const char *directory);
void keeper_stop(struct keeper *keeper);

/* The old fallback stands until the new one's loop is whole and on the disk. */
void keeper_aim(struct keeper *keeper, const struct fallback *fallback);
/* False while it is busy. Otherwise gives the piece that it needs, whose id is 0 if none. */
bool keeper_wants(struct keeper *keeper, struct piece *piece);
/* Ignores any piece but the one that it needs. */
void keeper_offer(struct keeper *keeper, const struct piece *piece);

/* Brings *kept up to date, and says whether that changed it. The caller closes the last loop. */
bool keeper_collect(struct keeper *keeper, struct kept *kept);
/* ERROR_NONE while all is well. */
struct error keeper_trouble(struct keeper *keeper);
