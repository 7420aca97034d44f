#include "server/store/store.h"

#include <stdlib.h>

#include "server/store/history.h"
#include "server/store/migrate.h"
#include "server/store/sql.h"

#define BUSY_TIMEOUT_MS 2000

struct store {
	sqlite3 *db;
};

struct saving {
	sqlite3 *db;
	const char *author;
	struct error *err;
};

struct store *store_open(const char *directory, struct error *err)
{
	struct store *store = xcalloc(1, sizeof *store);
	char *path = xasprintf("%s/lampwall.db", directory);
	bool ok = sqlite3_open(path, &store->db) == SQLITE_OK || sql_error(store->db, err);

	free(path);
	sqlite3_busy_timeout(store->db, BUSY_TIMEOUT_MS);
	/* In WAL mode, only FULL syncs each commit. */
	if (ok && migrate_check(store->db, migrations, err) &&
		sql_run(store->db, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL", err) &&
		migrate(store->db, migrations, err))
		return store;
	store_close(store);
	return NULL;
}

void store_close(struct store *store)
{
	if (store)
		sqlite3_close(store->db);
	free(store);
}

static bool load_row(sqlite3_stmt *row, enum kind_id kind, struct show *show, struct error *err)
{
	const char *name = (const char *)sqlite3_column_text(row, 0);
	json_error_t syntax;
	json_t *document = json_loads((const char *)sqlite3_column_text(row, 1), 0, &syntax);
	bool ok = document ? show_put(show, resource_create(kind, name, document, err))
			   : error_set(err, ERROR_SYSTEM, "%s.", syntax.text);

	json_decref(document);
	return ok ||
		error_prefix(err, "The %s \"%s\" in lampwall.db is damaged; restore a backup. ",
			kinds[kind]->noun, name);
}

static bool load_kind(sqlite3 *db, enum kind_id kind, struct show *show, struct error *err)
{
	sqlite3_stmt *rows = sql_prepare(db, err, "SELECT name, document FROM \"%w\" ORDER BY name",
		kinds[kind]->collection);
	bool ok = rows != NULL;

	for (int result; ok && (result = sqlite3_step(rows)) != SQLITE_DONE;)
		ok = result == SQLITE_ROW ? load_row(rows, kind, show, err) : sql_error(db, err);
	sqlite3_finalize(rows);
	return ok;
}

struct show *store_load(struct store *store, struct error *err)
{
	struct show *nothing = show_draft(NULL), *show = show_draft(NULL);
	bool ok = true;

	for (int kind = 0; ok && kind < KIND_COUNT; kind++)
		ok = load_kind(store->db, kind, show, err);
	ok = ok &&
		(show_check(nothing, show, err) ||
			error_prefix(err, "lampwall.db contradicts itself; restore a backup. "));
	show_destroy(nothing);
	if (ok)
		return show;
	show_destroy(show);
	return NULL;
}

static bool save_change(const struct resource *before, const struct resource *after, void *context)
{
	const struct saving *saving = context;
	const struct resource *subject = after ? after : before;
	sqlite3_stmt *statement = sql_prepare(saving->db, saving->err,
		after ? "REPLACE INTO \"%w\" (name, document) VALUES (?1, ?2)"
		      : "DELETE FROM \"%w\" WHERE name = ?1",
		kinds[subject->kind]->collection);

	if (!statement)
		return false;
	sqlite3_bind_text(statement, 1, subject->name, -1, SQLITE_STATIC);
	if (after)
		sqlite3_bind_text(
			statement, 2, json_dumps(after->document, JSON_COMPACT), -1, free);
	return sql_finish(saving->db, statement, saving->err) &&
		(kinds[subject->kind]->internal ||
			history_add(saving->db, saving->author, before, after, saving->err));
}

bool store_save(struct store *store, const struct show *base, const struct show *draft,
	const char *author, struct error *err)
{
	struct saving saving = { store->db, author, err };

	return sql_begin(store->db, err) &&
		sql_end(store->db, show_each_change(base, draft, save_change, &saving), err);
}

json_t *store_history(struct store *store, int64_t below, int limit, struct error *err)
{
	return history_read(store->db, below, limit, err);
}
