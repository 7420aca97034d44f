/* What earlier releases stored opens in this one. */
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "proto/os/file.h"
#include "server/store/database.h"
#include "server/store/migrate.h"
#include "server/store/sql.h"
#include "server/store/store.h"
#include "tests/support/folder.h"
#include "tests/support/scratch.h"
#include "tests/support/show.h"
#include "tests/support/test.h"

static struct error err;

static sqlite3 *open_database(const char *path)
{
	sqlite3 *db;

	assert_int_equal(sqlite3_open(path, &db), SQLITE_OK);
	return db;
}

static int64_t ask(sqlite3 *db, const char *format, const char *table)
{
	char *sql = sqlite3_mprintf(format, table);
	int64_t number;

	assert_ok(sql_number(db, sql, &number, &err), &err);
	sqlite3_free(sql);
	return number;
}

static struct show *start(void)
{
	struct survey survey;

	assert_ok(store_survey(scratch_path("."), &survey, &err), &err);

	struct store *store = store_open(scratch_path("."), &err);
	struct show *show = store ? store_load(store, &err) : NULL;

	assert_ok(show, &err);
	store_close(store);
	return show;
}

/* A later release may add fields, but each that was stored keeps its value. */
static void check_kind(sqlite3 *then, const struct show *show, enum kind_id kind)
{
	sqlite3_stmt *rows = sql_prepare(
		then, &err, "SELECT name, document FROM \"%w\"", kinds[kind]->collection);

	while (sqlite3_step(rows) == SQLITE_ROW) {
		const char *name = (const char *)sqlite3_column_text(rows, 0);
		const struct resource *resource = show_need(show, kind, name, &err);
		json_t *stored = json_loads((const char *)sqlite3_column_text(rows, 1), 0, NULL);

		assert_ok(resource, &err);
		if (!json_has(resource->document, stored))
			fail_now("The %s \"%s\" has become %s", kinds[kind]->noun, name,
				json_dumps(resource->document, 0));
		json_decref(stored);
	}
	sqlite3_finalize(rows);
}

static void check_table(sqlite3 *then, sqlite3 *now, const struct show *show, const char *table)
{
	int64_t rows = ask(then, "SELECT count(*) FROM \"%w\"", table);

	if (rows == 0)
		fail_now("The fixture has nothing in %s.", table);
	assert_int_equal(ask(now, "SELECT count(*) FROM \"%w\"", table), rows);
	for (int kind = 0; kind < KIND_COUNT; kind++)
		if (strcmp(kinds[kind]->collection, table) == 0)
			check_kind(then, show, kind);
}

static void check_fixture(void **state)
{
	size_t size;
	char *sql = file_read(*state, 1 << 24, &size, &err);
	sqlite3 *then = open_database(":memory:"),
		*now = open_database(scratch_path(DATABASE_NAME));

	assert_ok(sql && sql_run(then, sql, &err) && sql_run(now, sql, &err), &err);
	sqlite3_close(now);

	struct show *show = start();
	sqlite3_stmt *tables =
		sql_prepare(then, &err, "SELECT name FROM sqlite_schema WHERE type = 'table'");

	now = open_database(scratch_path(DATABASE_NAME));
	assert_int_equal(ask(now, "PRAGMA %s", "user_version"), migrate_count(migrations));
	assert_true(show_count(show, KIND_WALL) > 0);
	while (sqlite3_step(tables) == SQLITE_ROW)
		check_table(then, now, show, (const char *)sqlite3_column_text(tables, 0));
	sqlite3_finalize(tables);
	show_destroy(show);
	sqlite3_close(then);
	sqlite3_close(now);
	free(sql);
}

static void make_schema_1(void)
{
	sqlite3 *db = open_database(scratch_path(DATABASE_NAME));

	assert_ok(migrate(db, (const char *const[]){ migrations[0], NULL }, &err) &&
			sql_run(db, "INSERT INTO playlists VALUES ('day', '{\"items\": []}')",
				&err),
		&err);
	sqlite3_close(db);
}

static void the_database_is_copied_before_a_migration_and_only_then(void **state)
{
	make_schema_1();
	show_destroy(start());
	show_destroy(start());
	assert_int_equal(folder_count(scratch_path(".")), 2);

	sqlite3 *copy = open_database(scratch_path("lampwall-schema-1.db"));

	assert_int_equal(ask(copy, "PRAGMA %s", "user_version"), 1);
	assert_int_equal(ask(copy, "SELECT count(*) FROM %s", "playlists"), 1);
	sqlite3_close(copy);
}

static void without_the_copy_there_is_no_migration(void **state)
{
	struct survey survey;

	make_schema_1();
	assert_ok(file_make_directory(scratch_path("lampwall-schema-1.db"), &err), &err);
	assert_null(store_open(scratch_path("."), &err));
	assert_contains(err.message, "must be copied before it is upgraded");
	assert_ok(store_survey(scratch_path("."), &survey, &err), &err);
	assert_int_equal(survey.schema, 1);
}

static int clear(void **state)
{
	scratch_clear();
	return 0;
}

int main(void)
{
	glob_t fixtures;

	if (glob("tests/server/store/fixtures/*.sql", 0, NULL, &fixtures) != 0) {
		print_error("There are no fixtures. Run this from the root of the source.\n");
		return 1;
	}
	tests_set_teardown(clear);
	for (size_t i = 0; i < fixtures.gl_pathc; i++)
		tests_add(fixtures.gl_pathv[i], check_fixture, fixtures.gl_pathv[i]);
	TEST(the_database_is_copied_before_a_migration_and_only_then);
	TEST(without_the_copy_there_is_no_migration);

	int status = tests_run();

	globfree(&fixtures);
	return status;
}
