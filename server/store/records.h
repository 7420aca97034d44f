/* Proof of play and the record of changes tell what happened, so a restore only adds to them. */
#pragma once

#include <sqlite3.h>

#include "proto/base/error.h"

/*
 * Within a transaction, adds the rows of `from` that `db` lacks. The plays get ids from
 * `first_play_id` up, and *plays_added counts them.
 */
bool records_merge(
	sqlite3 *db, sqlite3 *from, int64_t first_play_id, int64_t *plays_added, struct error *err);
