#include "server/store/sql.h"

#include <stdarg.h>

static const struct {
	int result;
	enum error_code code;
	const char *remedy;
} causes[] = {
	{ SQLITE_FULL, ERROR_STORAGE, " Free some space." },
	{ SQLITE_READONLY, ERROR_STORAGE, " Let the server write to its data directory." },
	{ SQLITE_IOERR, ERROR_STORAGE, " Check that the disk has space and can be written." },
	{ SQLITE_CANTOPEN, ERROR_STORAGE, " Let the server write to its data directory." },
	{ SQLITE_BUSY, ERROR_UNAVAILABLE, " Close the other program that is writing to it." },
	{ SQLITE_CORRUPT, ERROR_SYSTEM, " Restore it from a backup." },
	{ SQLITE_NOTADB, ERROR_SYSTEM, " Restore it from a backup." },
};

bool sql_error(sqlite3 *db, struct error *err)
{
	enum error_code code = ERROR_SYSTEM;
	const char *remedy = "";

	for (size_t i = 0; i < ARRAY_LEN(causes); i++) {
		if (causes[i].result == sqlite3_errcode(db)) {
			code = causes[i].code;
			remedy = causes[i].remedy;
		}
	}
	return error_set(err, code, "Cannot use lampwall.db: %s.%s", sqlite3_errmsg(db), remedy);
}

bool sql_run(sqlite3 *db, const char *sql, struct error *err)
{
	return sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_OK || sql_error(db, err);
}

sqlite3_stmt *sql_prepare(sqlite3 *db, struct error *err, const char *format, ...)
{
	sqlite3_stmt *statement = NULL;
	va_list args;

	va_start(args, format);

	char *sql = sqlite3_vmprintf(format, args);

	va_end(args);
	if (sqlite3_prepare_v2(db, sql, -1, &statement, NULL) != SQLITE_OK)
		sql_error(db, err);
	sqlite3_free(sql);
	return statement;
}

bool sql_finish(sqlite3 *db, sqlite3_stmt *statement, struct error *err)
{
	bool ok = statement && (sqlite3_step(statement) == SQLITE_DONE || sql_error(db, err));

	sqlite3_finalize(statement);
	return ok;
}

bool sql_number(sqlite3 *db, const char *sql, int64_t *number, struct error *err)
{
	sqlite3_stmt *query = sql_prepare(db, err, "%s", sql);
	bool ok = query && (sqlite3_step(query) == SQLITE_ROW || sql_error(db, err));

	*number = ok ? sqlite3_column_int64(query, 0) : 0;
	sqlite3_finalize(query);
	return ok;
}

bool sql_begin(sqlite3 *db, struct error *err)
{
	return sql_run(db, "BEGIN IMMEDIATE", err);
}

bool sql_end(sqlite3 *db, bool ok, struct error *err)
{
	if (ok && sql_run(db, "COMMIT", err))
		return true;
	sqlite3_exec(db, "ROLLBACK", NULL, NULL, NULL);
	return false;
}
