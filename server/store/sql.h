/* SQLite calls that report through struct error. */
#pragma once

#include <sqlite3.h>

#include "proto/base/error.h"

/* Words the connection's last error, and returns false. */
bool sql_error(sqlite3 *db, struct error *err);
bool sql_run(sqlite3 *db, const char *sql, struct error *err);
/* Runs a query whose answer is one number. */
bool sql_number(sqlite3 *db, const char *sql, int64_t *number, struct error *err);
/* The format is sqlite3_mprintf()'s, for table names. Values are bound, never printed. */
sqlite3_stmt *sql_prepare(sqlite3 *db, struct error *err, const char *format, ...);
/* Runs a statement that gives no rows, and frees it. It is NULL if preparing it failed. */
bool sql_finish(sqlite3 *db, sqlite3_stmt *statement, struct error *err);

bool sql_begin(sqlite3 *db, struct error *err);
/* Commits if `ok`, and rolls back otherwise. True once it is committed. */
bool sql_end(sqlite3 *db, bool ok, struct error *err);
