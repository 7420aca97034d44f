#include "server/store/records.h"

#include "server/store/sql.h"

#define CHANGE "at_ms, author, action, kind, name"
#define PLAY \
	"wall, start_ms, end_ms, reason, playlist, schedule, alert, item_index, type, item, runs," \
	" panels, panels_online"
/* A wall starts one stretch of its show, and one of an alert, at any instant. */
#define SAME_PLAY \
	"plays.start_ms = incoming.start_ms AND plays.wall = incoming.wall" \
	" AND plays.alert IS incoming.alert"

static bool insert_row(sqlite3 *db, sqlite3_stmt *insert, sqlite3_stmt *row, struct error *err)
{
	sqlite3_reset(insert);
	for (int i = 0; i < sqlite3_column_count(row); i++)
		sqlite3_bind_value(insert, i + 1, sqlite3_column_value(row, i));
	return sqlite3_step(insert) == SQLITE_DONE || sql_error(db, err);
}

/* Copies to the table "incoming". Attaching `from` would expose `db` to a stranger's schema. */
static bool bring_in(sqlite3 *db, sqlite3 *from, const char *table, const char *columns,
	const char *slots, struct error *err)
{
	if (!sql_finish(db,
		    sql_prepare(db, err, "CREATE TEMP TABLE incoming AS SELECT %s FROM %s WHERE 0",
			    columns, table),
		    err))
		return false;

	sqlite3_stmt *rows =
		sql_prepare(from, err, "SELECT %s FROM %s ORDER BY id", columns, table);
	sqlite3_stmt *insert = sql_prepare(db, err, "INSERT INTO incoming VALUES (%s)", slots);
	bool ok = rows && insert;

	for (int result; ok && (result = sqlite3_step(rows)) != SQLITE_DONE;)
		ok = result == SQLITE_ROW ? insert_row(db, insert, rows, err)
					  : sql_error(from, err);
	sqlite3_finalize(rows);
	sqlite3_finalize(insert);
	return ok;
}

static bool merge_changes(sqlite3 *db, sqlite3 *from, struct error *err)
{
	return bring_in(db, from, "changes", CHANGE, "?, ?, ?, ?, ?", err) &&
		sql_run(db,
			"DELETE FROM incoming WHERE (" CHANGE ") IN (SELECT " CHANGE
			" FROM changes);"
			"INSERT INTO changes (" CHANGE ") SELECT * FROM incoming ORDER BY rowid;"
			"DROP TABLE incoming",
			err);
}

bool records_merge(
	sqlite3 *db, sqlite3 *from, int64_t first_play_id, int64_t *plays_added, struct error *err)
{
	/* A play that was going on during an earlier backup has grown since. */
	return merge_changes(db, from, err) &&
		bring_in(db, from, "plays", PLAY, "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?", err) &&
		sql_run(db,
			"UPDATE plays SET end_ms = incoming.end_ms, runs = incoming.runs FROM incoming"
			" WHERE " SAME_PLAY " AND plays.end_ms < incoming.end_ms;"
			"DELETE FROM incoming WHERE EXISTS (SELECT 1 FROM plays WHERE " SAME_PLAY
			")",
			err) &&
		sql_number(db, "SELECT count(*) FROM incoming", plays_added, err) &&
		sql_finish(db,
			sql_prepare(db, err,
				"INSERT INTO plays (id, " PLAY ")"
				" SELECT %lld + rowid - 1, * FROM incoming",
				(long long)first_play_id),
			err) &&
		sql_run(db, "DROP TABLE incoming", err);
}
