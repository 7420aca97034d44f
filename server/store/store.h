/* The show in SQLite. One thread uses a store at a time. */
#pragma once

#include "server/show/show.h"

struct store;

/* Opens or makes DIRECTORY/lampwall.db, and migrates it. */
struct store *store_open(const char *directory, struct error *err);
/* Accepts NULL. */
void store_close(struct store *store);

/* The caller owns the result. */
struct show *store_load(struct store *store, struct error *err);
/* Writes what differs between the two, whole or not at all. It is on the disk when this returns. */
bool store_save(struct store *store, const struct show *base, const struct show *draft,
	const char *author, struct error *err);
/* Who changed what: a new array of the changes below an id, the newest first. */
json_t *store_history(struct store *store, int64_t below, int limit, struct error *err);
