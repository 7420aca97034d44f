#include "server/store/history.h"

#include "proto/os/clock.h"
#include "server/store/sql.h"
#include "server/time/instant.h"

#define ROWS_KEPT 50000

static bool add_row(sqlite3 *db, const char *author, const char *action, const char *kind,
	const char *name, struct error *err)
{
	const char *texts[] = { author, action, kind, name };
	sqlite3_stmt *insert =
		sql_prepare(db, err, "INSERT INTO changes VALUES (NULL, ?, ?, ?, ?, ?)");

	sqlite3_bind_int64(insert, 1, clock_calendar_us() / US_PER_MS);
	for (int i = 0; i < (int)ARRAY_LEN(texts); i++)
		sqlite3_bind_text(insert, 2 + i, texts[i], -1, SQLITE_STATIC);
	return sql_finish(db, insert, err) &&
		sql_finish(db,
			sql_prepare(db, err,
				"DELETE FROM changes WHERE id <= last_insert_rowid() - %d",
				ROWS_KEPT),
			err);
}

bool history_add(sqlite3 *db, const char *author, const struct resource *before,
	const struct resource *after, struct error *err)
{
	const struct resource *subject = after ? after : before;

	return add_row(db, author, change_action(before, after), kinds[subject->kind]->noun,
		subject->name, err);
}

bool history_add_restore(
	sqlite3 *db, const char *author, const char *name, int64_t *id, struct error *err)
{
	return add_row(db, author, "restored", "backup", name, err) &&
		history_last_restore(db, id, err);
}

bool history_last_restore(sqlite3 *db, int64_t *id, struct error *err)
{
	int64_t tables;

	*id = 0;
	return sql_number(db, "SELECT count(*) FROM sqlite_schema WHERE name = 'changes'", &tables,
		       err) &&
		(!tables ||
			sql_number(
				db, "SELECT max(id) FROM changes WHERE kind = 'backup'", id, err));
}

bool history_add_rotation(sqlite3 *db, const char *author, struct error *err)
{
	return add_row(db, author, "changed", "key", "join", err);
}

json_t *history_read(sqlite3 *db, int64_t below, int limit, struct error *err)
{
	sqlite3_stmt *rows = sql_prepare(db, err,
		"SELECT id, at_ms, author, action, kind, name FROM changes "
		"WHERE id < ? ORDER BY id DESC LIMIT ?");
	int result;

	if (!rows)
		return NULL;

	json_t *items = json_array();

	sqlite3_bind_int64(rows, 1, below);
	sqlite3_bind_int(rows, 2, limit);
	while ((result = sqlite3_step(rows)) == SQLITE_ROW) {
		json_t *item = json_pack("{sI so}", "id", (json_int_t)sqlite3_column_int64(rows, 0),
			"at", instant_json(sqlite3_column_int64(rows, 1) * US_PER_MS));

		for (int i = 2; i < sqlite3_column_count(rows); i++)
			json_object_set_new(item, sqlite3_column_name(rows, i),
				json_string((const char *)sqlite3_column_text(rows, i)));
		json_array_append_new(items, item);
	}
	if (result != SQLITE_DONE) {
		sql_error(db, err);
		json_decref(items);
		items = NULL;
	}
	sqlite3_finalize(rows);
	return items;
}
