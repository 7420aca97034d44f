/* The ways to open lampwall.db, and copies of it. */
#pragma once

#include <sqlite3.h>

#include "proto/base/error.h"

#define DATABASE_NAME "lampwall.db"

/* A connection that opens even on a full or read-only disk, and can write once the disk can. */
struct database {
	char *path;
	sqlite3 *db;
	/* Read-only, and the same as `db` for as long as the disk cannot be written. */
	sqlite3 *stand_in;
};

/* Makes the file if it is missing. Call database_close() even after a failure. */
bool database_open(struct database *database, const char *directory, struct error *err);
void database_close(struct database *database);
/* Call before writing: it may replace `db`. Temporary tables carry over. */
bool database_make_writable(struct database *database, struct error *err);
/* Another connection, which sees the database as it is now until it is closed. */
sqlite3 *database_begin_read(const struct database *database, struct error *err);
/* Copies it to lampwall-schema-VERSION.db, beside it. */
bool database_keep_copy(struct database *database, int version, struct error *err);

/* Reads the file without making, locking or changing any. Nothing may be writing to it. */
sqlite3 *database_peek(const char *path, struct error *err);
/* Opens a file's bytes, which may be anyone's, in memory. Takes them, from sqlite3_malloc(). */
sqlite3 *database_from_image(uint8_t *image, size_t size, struct error *err);
/* Reads every page. */
bool database_check(sqlite3 *db, struct error *err);
