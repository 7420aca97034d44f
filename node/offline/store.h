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

struct offline_store;

/* Starts by reading what an earlier run kept. Borrows the path. */
struct offline_store *offline_store_start(const char *directory);
void offline_store_stop(struct offline_store *store);

/* The old fallback stands until the new one's loop is whole and on the disk. */
void offline_store_aim(struct offline_store *store, const struct fallback *fallback);
/* False while it is busy. Otherwise gives the piece that it needs, whose id is 0 if none. */
bool offline_store_wants(struct offline_store *store, struct piece *piece);
/* Ignores any piece but the one that it needs. */
void offline_store_offer(struct offline_store *store, const struct piece *piece);

/* Brings *kept up to date, and says whether that changed it. The caller closes the last loop. */
bool offline_store_collect(struct offline_store *store, struct kept *kept);
/* ERROR_NONE while all is well. */
struct error offline_store_trouble(struct offline_store *store);
