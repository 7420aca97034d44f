#include "server/store/plays.h"

#include <assert.h>
#include <stdlib.h>

#include "server/store/database.h"
#include "server/store/sql.h"

/* More than a batch can add, and few enough that an edit does not wait long behind them. */
#define EXPIRE_ROWS (2 * PLAYS_MAX_UNSAVED)

static_assert(offsetof(struct play_subject, index) == 5 * NAME_SIZE + 35, "no padding");

struct plays {
	struct database file;
};

static const char setup[] = "CREATE TEMP TABLE unsaved AS SELECT * FROM plays WHERE 0;"
			    "CREATE UNIQUE INDEX unsaved_by_id ON unsaved (id);";

/* The plays that a query matches, saved or not, cut to its span. */
static const char matches[] =
	"WITH known AS (SELECT * FROM plays WHERE id NOT IN (SELECT id FROM unsaved)"
	" UNION ALL SELECT * FROM unsaved),"
	" matches AS (SELECT *, max(start_ms, ?5) AS from_ms, min(end_ms, ?6) AS to_ms FROM known"
	" WHERE start_ms > ?7 AND start_ms < ?6 AND end_ms > ?5"
	" AND (?1 IS NULL OR wall = ?1) AND (?2 IS NULL OR playlist = ?2)"
	" AND (?3 IS NULL OR schedule = ?3) AND (?4 IS NULL OR alert = ?4))";

#define SPAN \
	"strftime('%Y-%m-%dT%H:%M:%fZ', from_ms / 1000.0, 'unixepoch') AS start," \
	" strftime('%Y-%m-%dT%H:%M:%fZ', to_ms / 1000.0, 'unixepoch') AS \"end\"," \
	" to_ms - from_ms AS duration_ms"
#define SUMS \
	"count(*) AS plays, ifnull(sum(iif(start_ms < ?5, 0, runs)), 0) AS runs," \
	" ifnull(sum(to_ms - from_ms), 0) AS duration_ms," \
	" ifnull(sum(iif(panels > 0 AND panels_online = panels, to_ms - from_ms, 0)), 0)" \
	" AS all_online_ms"

/* The columns' names are the API's. */
static const char *const reports[] = {
	[PLAYS_LIST] = "SELECT id, wall, " SPAN ", reason, playlist, schedule, alert,"
		       " item_index AS \"index\", type, item, runs, panels, panels_online"
		       " FROM matches WHERE id > ?8 ORDER BY id LIMIT ?9",
	[PLAYS_TOTALS] = "SELECT " SUMS " FROM matches",
	[PLAYS_BY_ITEM] = "SELECT wall, playlist, type, item, " SUMS " FROM matches"
			  " GROUP BY 1, 2, 3, 4 ORDER BY duration_ms DESC, 1, 2, 3, 4"
			  " LIMIT ?9 OFFSET ?8",
};

struct plays *plays_open(const char *directory, int64_t *last_id, struct error *err)
{
	struct plays *plays = xcalloc(1, sizeof *plays);

	if (database_open(&plays->file, directory, err) && sql_run(plays->file.db, setup, err) &&
		sql_number(plays->file.db, "SELECT max(id) FROM plays", last_id, err))
		return plays;
	plays_close(plays);
	return NULL;
}

void plays_close(struct plays *plays)
{
	if (plays)
		database_close(&plays->file);
	free(plays);
}

static void bind_name(sqlite3_stmt *statement, int number, const char *name)
{
	sqlite3_bind_text(statement, number, name[0] ? name : NULL, -1, SQLITE_STATIC);
}

static void bind_play(sqlite3_stmt *insert, const struct play *play)
{
	const struct play_subject *subject = &play->subject;

	sqlite3_bind_int64(insert, 1, play->id);
	bind_name(insert, 2, subject->wall);
	sqlite3_bind_int64(insert, 3, play->start_us / US_PER_MS);
	sqlite3_bind_int64(insert, 4, play->end_us / US_PER_MS);
	bind_name(insert, 5, subject->reason);
	bind_name(insert, 6, subject->playlist);
	bind_name(insert, 7, subject->schedule);
	bind_name(insert, 8, subject->alert);
	sqlite3_bind_int(insert, 9, subject->index);
	bind_name(insert, 10, subject->type);
	bind_name(insert, 11, subject->item);
	sqlite3_bind_int(insert, 12, play->runs);
	sqlite3_bind_int(insert, 13, play->panels);
	sqlite3_bind_int(insert, 14, play->panels_online);
}

bool plays_stage(struct plays *plays, const struct play *batch, size_t count, struct error *err)
{
	sqlite3 *db = plays->file.db;
	sqlite3_stmt *insert = sql_prepare(db, err,
		"REPLACE INTO unsaved VALUES (?, ?, ?, ?, ?, ?, ?, ?, nullif(?, -1), ?, ?, ?, ?, ?)");
	bool ok = insert != NULL;

	for (size_t i = 0; ok && i < count; i++) {
		bind_play(insert, &batch[i]);
		ok = sqlite3_step(insert) == SQLITE_DONE || sql_error(db, err);
		sqlite3_reset(insert);
	}
	sqlite3_finalize(insert);
	return ok &&
		sql_finish(db,
			sql_prepare(db, err,
				"DELETE FROM unsaved WHERE id <="
				" (SELECT id FROM unsaved ORDER BY id DESC LIMIT 1 OFFSET %d)",
				PLAYS_MAX_UNSAVED),
			err);
}

bool plays_save(struct plays *plays, struct error *err)
{
	return database_make_writable(&plays->file, err) &&
		sql_run(plays->file.db, "REPLACE INTO plays SELECT * FROM unsaved", err) &&
		sql_run(plays->file.db, "DELETE FROM unsaved", err);
}

bool plays_expire(struct plays *plays, int64_t before_us, struct error *err)
{
	if (!database_make_writable(&plays->file, err))
		return false;

	sqlite3_stmt *expire = sql_prepare(plays->file.db, err,
		"DELETE FROM plays WHERE id IN"
		" (SELECT id FROM plays WHERE start_ms < ?1 AND end_ms < ?1 LIMIT %d)",
		EXPIRE_ROWS);

	if (expire)
		sqlite3_bind_int64(expire, 1, before_us / US_PER_MS);
	return sql_finish(plays->file.db, expire, err);
}

static void bind_query(sqlite3_stmt *select, const struct play_query *query)
{
	const char *names[] = { query->wall, query->playlist, query->schedule, query->alert };
	int64_t numbers[] = { query->from_us / US_PER_MS, query->to_us / US_PER_MS,
		(query->from_us - PLAY_MAX_US) / US_PER_MS - 1, query->after, query->limit };
	int number = 1;

	for (size_t i = 0; i < ARRAY_LEN(names); i++)
		sqlite3_bind_text(select, number++, names[i], -1, SQLITE_STATIC);
	for (size_t i = 0; number <= sqlite3_bind_parameter_count(select) && i < ARRAY_LEN(numbers);
		i++)
		sqlite3_bind_int64(select, number++, numbers[i]);
}

static json_t *read_column(sqlite3_stmt *row, int column)
{
	switch (sqlite3_column_type(row, column)) {
	case SQLITE_INTEGER:
		return json_integer(sqlite3_column_int64(row, column));
	case SQLITE_TEXT:
		return json_string((const char *)sqlite3_column_text(row, column));
	default:
		return json_null();
	}
}

bool plays_report(struct plays *plays, enum play_report report, const struct play_query *query,
	play_visitor *visit, void *context, struct error *err)
{
	/* A stand-in is sound only while nothing writes, so it goes as soon as the disk allows. */
	database_make_writable(&plays->file, &(struct error){ 0 });

	sqlite3_stmt *select = sql_prepare(plays->file.db, err, "%s %s", matches, reports[report]);
	int result;

	if (!select)
		return false;
	bind_query(select, query);
	while ((result = sqlite3_step(select)) == SQLITE_ROW) {
		json_t *row = json_object();

		for (int i = 0; i < sqlite3_column_count(select); i++)
			json_object_set_new(
				row, sqlite3_column_name(select, i), read_column(select, i));
		visit(row, context);
		json_decref(row);
	}

	bool ok = result == SQLITE_DONE || sql_error(plays->file.db, err);

	sqlite3_finalize(select);
	return ok;
}
