/* The record of who changed what. */
#pragma once

#include <sqlite3.h>

#include "server/resource/show.h"

/* Within the transaction that makes the change. The oldest rows make way. */
bool history_add(sqlite3 *db, const char *author, const struct resource *before,
	const struct resource *after, struct error *err);
/* The same for a restore. The row's id is the restore's number. */
bool history_add_restore(
	sqlite3 *db, const char *author, const char *name, int64_t *id, struct error *err);
/* 0 if there has been none. It works on any schema. */
bool history_last_restore(sqlite3 *db, int64_t *id, struct error *err);
bool history_add_rotation(sqlite3 *db, const char *author, struct error *err);
/* A new array of the rows below an id, the newest first. */
json_t *history_read(sqlite3 *db, int64_t below, int limit, struct error *err);
