#include "server/store/database.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/base/log.h"
#include "proto/os/file.h"
#include "server/store/sql.h"

#define BUSY_TIMEOUT_MS 2000
/* Where the file's header has the two bytes that say 2 for WAL mode, and 1 for a journal. */
#define FORMAT_OFFSET 18

/* Takes the connection, and gives it back if `ok`. */
static sqlite3 *keep_if(bool ok, sqlite3 *db)
{
	if (ok)
		return db;
	sqlite3_close(db);
	return NULL;
}

static sqlite3 *open_writable(const char *path, struct error *err)
{
	sqlite3 *db;
	bool ok = sqlite3_open(path, &db) == SQLITE_OK || sql_error(db, err);

	sqlite3_busy_timeout(db, BUSY_TIMEOUT_MS);
	if (ok && sqlite3_db_readonly(db, "main"))
		ok = error_set(err, ERROR_STORAGE,
			"Cannot write to " DATABASE_NAME ": it or its disk is read-only. Let the "
			"server write to its data directory.");
	/* In WAL mode, only FULL syncs each commit. A read makes the log's index, which needs room.
	 */
	return keep_if(ok &&
			sql_run(db,
				"PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
				"PRAGMA temp_store = MEMORY; SELECT count(*) FROM sqlite_schema",
				err),
		db);
}

static char *uri_of(const char *path, const char *query)
{
	sqlite3_str *uri = sqlite3_str_new(NULL);

	sqlite3_str_appendall(uri, "file:");
	for (; *path; path++)
		sqlite3_str_appendf(uri, "%%%02x", (unsigned char)*path);
	sqlite3_str_appendf(uri, "?%s", query);
	return sqlite3_str_finish(uri);
}

/* A log that a crash left must be read too. Exclusive mode keeps its index in memory. */
sqlite3 *database_peek(const char *path, struct error *err)
{
	char *log = xasprintf("%s-wal", path);
	char *uri = uri_of(path, access(log, F_OK) == 0 ? "vfs=unix-none" : "immutable=1");
	sqlite3 *db;
	bool ok = sqlite3_open_v2(uri, &db, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, NULL) ==
			SQLITE_OK ||
		sql_error(db, err);

	free(log);
	sqlite3_free(uri);
	if (ok)
		sqlite3_db_config(db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
	return keep_if(ok &&
			sql_run(db, "PRAGMA locking_mode = EXCLUSIVE; PRAGMA temp_store = MEMORY",
				err),
		db);
}

bool database_open(struct database *database, const char *directory, struct error *err)
{
	struct error unused;

	database->path = xasprintf("%s/" DATABASE_NAME, directory);
	database->db = open_writable(database->path, err);
	if (!database->db && err->code == ERROR_STORAGE)
		database->db = database->stand_in = database_peek(database->path, &unused);
	return database->db != NULL;
}

/* The stand-in stays until now: closing it would drop this process's locks on the file. */
void database_close(struct database *database)
{
	if (database->db != database->stand_in)
		sqlite3_close(database->db);
	sqlite3_close(database->stand_in);
	free(database->path);
}

bool database_make_writable(struct database *database, struct error *err)
{
	if (database->db != database->stand_in)
		return true;

	sqlite3 *db = open_writable(database->path, err);

	if (!db)
		return false;

	sqlite3_backup *copy = sqlite3_backup_init(db, "temp", database->stand_in, "temp");

	if (copy)
		sqlite3_backup_step(copy, -1);
	if (!keep_if((copy && sqlite3_backup_finish(copy) == SQLITE_OK) || sql_error(db, err), db))
		return false;
	database->db = db;
	return true;
}

sqlite3 *database_begin_read(const struct database *database, struct error *err)
{
	sqlite3 *db = open_writable(database->path, err);

	/* A transaction takes its view at the first read. */
	return keep_if(db && sql_run(db, "BEGIN; SELECT count(*) FROM sqlite_schema", err), db);
}

bool database_keep_copy(struct database *database, int version, struct error *err)
{
	int stem = (int)(strlen(database->path) - strlen(".db"));
	char *path = xasprintf("%.*s-schema-%d.db", stem, database->path, version);
	sqlite3_int64 size;
	uint8_t *image = sqlite3_serialize(database->db, "main", &size, 0);
	bool ok = image ? file_write(path, image, size, err) : sql_error(database->db, err);

	if (ok)
		log_info("Upgrading the database. It is kept as it was in %s.", path);
	sqlite3_free(image);
	free(path);
	return ok || error_prefix(err, "The database must be copied before it is upgraded. ");
}

sqlite3 *database_from_image(uint8_t *image, size_t size, struct error *err)
{
	sqlite3 *db;

	/* A database in memory cannot be in WAL mode. */
	if (size > FORMAT_OFFSET + 1)
		memset(image + FORMAT_OFFSET, 1, 2);
	sqlite3_open(":memory:", &db);
	sqlite3_db_config(db, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
	sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
	sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);

	int result = sqlite3_deserialize(db, "main", image, (int64_t)size, (int64_t)size,
		SQLITE_DESERIALIZE_FREEONCLOSE | SQLITE_DESERIALIZE_RESIZEABLE);

	return keep_if((result == SQLITE_OK || sql_error(db, err)) &&
			sql_run(db, "PRAGMA cell_size_check = ON; PRAGMA temp_store = MEMORY", err),
		db);
}

bool database_check(sqlite3 *db, struct error *err)
{
	sqlite3_stmt *check = sql_prepare(db, err, "PRAGMA integrity_check(1)");
	bool ok = check && (sqlite3_step(check) == SQLITE_ROW || sql_error(db, err));
	const char *verdict = ok ? (const char *)sqlite3_column_text(check, 0) : NULL;

	if (verdict && strcmp(verdict, "ok") != 0) {
		const char *last_line = strrchr(verdict, '\n');

		ok = error_set(err, ERROR_SYSTEM,
			DATABASE_NAME " is damaged (%.100s). Restore it from a backup.",
			last_line ? last_line + 1 : verdict);
	}
	sqlite3_finalize(check);
	return ok;
}
