#include "server/store/store.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "proto/base/log.h"
#include "server/store/database.h"
#include "server/store/history.h"
#include "server/store/migrate.h"
#include "server/store/records.h"
#include "server/store/reserve.h"
#include "server/store/sql.h"

struct store {
	struct database file;
	const char *directory;
	int reserve;
};

struct saving {
	sqlite3 *db;
	const char *author;
	struct error *err;
};

static bool survey_database(sqlite3 *db, struct survey *survey, struct error *err)
{
	if (!migrate_check(db, migrations, err) || !database_check(db, err) ||
		!sql_number(db, "PRAGMA user_version", &survey->schema, err) ||
		!history_last_restore(db, &survey->last_restore, err))
		return false;
	if (survey->schema < migrate_count(migrations))
		return true;

	struct show *show = store_read_show(db, err);
	bool ok = show != NULL;

	show_destroy(show);
	return ok;
}

bool store_survey(const char *directory, struct survey *survey, struct error *err)
{
	char *path = xasprintf("%s/" DATABASE_NAME, directory);
	struct stat status;
	/* SQLite would delete the log of an empty file. */
	bool missing = stat(path, &status) == 0 ? status.st_size == 0 : errno == ENOENT;
	sqlite3 *db = missing ? NULL : database_peek(path, err);

	*survey = (struct survey){ 0 };

	bool ok = missing || (db && survey_database(db, survey, err));

	sqlite3_close(db);
	free(path);
	return ok;
}

static bool upgrade(struct database *file, struct error *err)
{
	int64_t schema;

	if (!migrate_check(file->db, migrations, err) ||
		!sql_number(file->db, "PRAGMA user_version", &schema, err))
		return false;
	return schema == migrate_count(migrations) ||
		(database_make_writable(file, err) &&
			(schema == 0 || database_keep_copy(file, (int)schema, err)) &&
			migrate(file->db, migrations, err));
}

struct store *store_open(const char *directory, struct error *err)
{
	struct store *store = xcalloc(1, sizeof *store);

	store->directory = directory;
	store->reserve = -1;
	if (!database_open(&store->file, directory, err) || !upgrade(&store->file, err)) {
		store_close(store);
		return NULL;
	}
	if (database_make_writable(&store->file, err))
		reserve_fill(&store->reserve, directory);
	else
		log_error("The show plays, but cannot be changed for now. %s", err->message);
	return store;
}

void store_close(struct store *store)
{
	if (!store)
		return;
	database_close(&store->file);
	if (store->reserve >= 0)
		close(store->reserve);
	free(store);
}

static bool load_row(sqlite3_stmt *row, enum kind_id kind, struct show *show, struct error *err)
{
	const char *name = (const char *)sqlite3_column_text(row, 0);
	json_error_t syntax;

	name = name ? name : "";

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

struct show *store_read_show(sqlite3 *db, struct error *err)
{
	struct show *show = show_draft(NULL);
	bool ok = true;

	for (int kind = 0; ok && kind < KIND_COUNT; kind++)
		ok = load_kind(db, kind, show, err);
	ok = ok &&
		(show_check_stored(show, err) ||
			error_prefix(err, "lampwall.db contradicts itself; restore a backup. "));
	if (ok)
		return show;
	show_destroy(show);
	return NULL;
}

struct show *store_load(struct store *store, struct error *err)
{
	return store_read_show(store->file.db, err);
}

/* A value that is written every second would crowd every edit out of the record. */
static bool is_worth_recording(const struct resource *before, const struct resource *after)
{
	const struct kind *kind = kinds[(after ? after : before)->kind];

	return !kind->internal && !(kind->state == STATE_VALUES && before && after);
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
		(!is_worth_recording(before, after) ||
			history_add(saving->db, saving->author, before, after, saving->err));
}

static bool commit(struct store *store, const struct show *base, const struct show *draft,
	const char *author, struct error *err)
{
	if (!database_make_writable(&store->file, err))
		return false;

	sqlite3 *db = store->file.db;
	struct saving saving = { db, author, err };

	return sql_begin(db, err) &&
		sql_end(db, show_each_change(base, draft, save_change, &saving), err);
}

/* The way out of a full disk is to sign in and delete a file. */
static bool can_wait(const struct resource *before, const struct resource *after, void *context)
{
	return after ? after->kind != KIND_SESSION : !before->file;
}

bool store_save(struct store *store, const struct show *base, const struct show *draft,
	const char *author, struct error *err)
{
	if (commit(store, base, draft, author, err)) {
		reserve_fill(&store->reserve, store->directory);
		return true;
	}
	return err->code == ERROR_STORAGE && !show_each_change(base, draft, can_wait, NULL) &&
		reserve_spend(store->reserve) && commit(store, base, draft, author, err);
}

bool store_restore(struct store *store, struct keyring *keyring, const struct show *base,
	const struct show *draft, const char *author, struct restoration *restoration,
	struct error *err)
{
	if (!database_make_writable(&store->file, err) || !sql_begin(store->file.db, err))
		return false;

	sqlite3 *db = store->file.db;
	struct keys keys = restoration->keys ? *restoration->keys : keyring_keys(keyring);
	int64_t number = 0;
	bool ok = records_merge(db, restoration->records, restoration->first_play_id,
			  &restoration->plays_added, err) &&
		show_each_change(base, draft, save_change, &(struct saving){ db, author, err }) &&
		history_add_restore(db, author, restoration->name, &number, err) &&
		keyring_stage(keyring, &keys, number, err);

	ok = sql_end(db, ok, err);
	keyring_settle(keyring, number, ok);
	return ok;
}

struct store_view {
	sqlite3 *reader; /* in a transaction; NULL if the bytes have been copied already */
	uint8_t *image;
	sqlite3_int64 length;
};

struct store_view *store_view_open(struct store *store)
{
	struct store_view view = { 0 };
	struct error unused;

	/* A stand-in would not see the plays that have been saved since the disk came back. */
	if (database_make_writable(&store->file, &unused))
		view.reader = database_begin_read(&store->file, &unused);
	/* On a disk that cannot be written there may be no second reader, but no edit to delay
	 * either. */
	if (!view.reader)
		view.image = sqlite3_serialize(store->file.db, "main", &view.length, 0);
	return xmemdup(&view, sizeof view);
}

uint8_t *store_view_copy(struct store_view *view, size_t *size, struct error *err)
{
	sqlite3_int64 length = view->length;
	uint8_t *image =
		view->reader ? sqlite3_serialize(view->reader, "main", &length, 0) : view->image;

	sqlite3_close(view->reader);
	free(view);
	*size = length;
	if (image && length <= BACKUP_DATABASE_MAX)
		return image;
	sqlite3_free(image);
	error_format(err, ERROR_CONFLICT,
		"The database cannot be copied: it is over 1 GiB, or memory is short. Lower "
		"--keep-plays-days.");
	return NULL;
}

bool store_note_rotation(struct store *store, const char *author, struct error *err)
{
	return database_make_writable(&store->file, err) &&
		history_add_rotation(store->file.db, author, err);
}

json_t *store_history(struct store *store, int64_t below, int limit, struct error *err)
{
	return history_read(store->file.db, below, limit, err);
}
