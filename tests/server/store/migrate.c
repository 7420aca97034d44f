#include "server/store/migrate.h"

#include "server/store/sql.h"
#include "tests/support/test.h"

#define FIRST "CREATE TABLE a (x); INSERT INTO a VALUES (7);"

static const char *const one[] = { FIRST, NULL };
static const char *const two[] = { FIRST, "ALTER TABLE a ADD y DEFAULT 8;", NULL };
static const char *const broken[] = { FIRST, "DELETE FROM a; NONSENSE;", NULL };

static sqlite3 *db;
static struct error err;

static void open_at(const char *const *steps)
{
	assert_int_equal(sqlite3_open(":memory:", &db), SQLITE_OK);
	assert_ok(migrate_check(db, steps, &err) && migrate(db, steps, &err), &err);
}

static int close_db(void **state)
{
	return sqlite3_close(db);
}

static int64_t ask(const char *sql)
{
	int64_t number;

	assert_ok(sql_number(db, sql, &number, &err), &err);
	return number;
}

static void only_missing_steps_run(void **state)
{
	open_at(one);
	assert_ok(migrate(db, two, &err) && migrate(db, two, &err), &err);
	assert_int_equal(ask("SELECT sum(x + y) FROM a"), 15);
	assert_int_equal(ask("PRAGMA user_version"), 2);
}

static void a_failed_step_leaves_no_trace(void **state)
{
	open_at(one);
	assert_false(migrate(db, broken, &err));
	assert_contains(err.message, "Migration 2 failed");
	assert_int_equal(ask("SELECT x FROM a"), 7);
	assert_int_equal(ask("PRAGMA user_version"), 1);
}

static void a_newer_database_is_refused(void **state)
{
	open_at(two);
	assert_false(migrate_check(db, one, &err));
	assert_contains(err.message, "from a newer release");
}

static void another_programs_database_is_refused(void **state)
{
	open_at((const char *const[]){ NULL });
	assert_ok(sql_run(db, FIRST, &err), &err);
	assert_false(migrate_check(db, migrations, &err));
	assert_contains(err.message, "not a Lampwall database");
}

int main(void)
{
	tests_set_teardown(close_db);
	TEST(only_missing_steps_run);
	TEST(a_failed_step_leaves_no_trace);
	TEST(a_newer_database_is_refused);
	TEST(another_programs_database_is_refused);
	return tests_run();
}
