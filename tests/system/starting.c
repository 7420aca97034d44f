/* Data directories that a server must refuse and leave alone, and those that it must take. */
#include <signal.h>

#include "server/store/sql.h"
#include "tests/support/folder.h"
#include "tests/system/client.h"

#define NEWER "PRAGMA user_version = 9999"
#define OVERWRITE \
	"head -c 4096 /dev/zero | tr '\\0' x | dd of=data/lampwall.db conv=notrunc bs=4096"

static void start_with_a_show(void)
{
	rig_start();
	call("PUT", "/fonts/icons", "{'height': 8}");
	call("PUT", "/playlists/day", "{'items': []}");
	/* A start that went ahead would remove the one, and make the other anew. */
	scratch_run("echo half >data/files/upload-123456; rm data/join.key");
}

static void check_refused(const char *cause)
{
	static struct child second;
	json_t *before = folder_digests(scratch_path("data"));

	CHILD_START(&second, "LAMPWALL_SERVER", "--data", scratch_path("data"), "--http",
		"127.0.0.1:0", "--link", "tcp://127.0.0.1:0");

	int status = child_wait(&second);

	child_kill(&second);
	assert_contains(child_output(&second), cause);
	assert_int_equal(status, 1);

	json_t *after = folder_digests(scratch_path("data"));

	if (!json_equal(before, after))
		fail_now("%s\nbecame\n%s", json_dumps(before, 0), json_dumps(after, 0));
	json_decref(before);
	json_decref(after);
}

static void a_second_server_is_refused(void **state)
{
	start_with_a_show();
	child_suspend(&rig.server);
	check_refused("Another server is using");
	kill(rig.server.pid, SIGCONT);
	call("PUT", "/variables/gate", "{'value': 'B7'}");
}

static const struct damage_row {
	const char *name, *sql, *line, *cause;
	bool crashed; /* so that the change is still in the log */
} damages[] = {
	{ "from a newer release", NEWER, .cause = "from a newer release" },
	{ "from a newer release that crashed", NEWER, .cause = "Upgrade", .crashed = true },
	{ "a log without its index", NEWER, "rm data/*-shm", "Upgrade", .crashed = true },
	{ "another program's", "PRAGMA application_id = 7", .cause = "not a Lampwall database" },
	{ "a damaged document", "UPDATE playlists SET document = '{\"items\": 3}'",
		.cause = "The playlist \"day\" in lampwall.db is damaged" },
	{ "a name that nothing has",
		"UPDATE playlists SET document ="
		" '{\"items\": [{\"type\": \"media\", \"media\": \"x\"}]}'",
		.cause = "contradicts itself" },
	{ "a playlist inside itself",
		"UPDATE playlists SET document ="
		" '{\"items\": [{\"type\": \"playlist\", \"playlist\": \"day\"}]}'",
		.cause = "contradicts itself" },
	{ "the first page overwritten", .line = OVERWRITE, .cause = "Restore it from a backup" },
	{ "an index that loading never reads", .line = OVERWRITE " seek=4",
		.cause = "Restore it from a backup" },
	{ "cut short", .line = "truncate -s 30000 data/lampwall.db", .cause = "from a backup" },
	{ "emptied", .line = ": >data/lampwall.db", .cause = "missing or empty" },
	{ "emptied, with a log", .line = ": >data/lampwall.db", .cause = "empty", .crashed = true },
	{ "gone", .line = "rm data/lampwall.db", .cause = "missing or empty" },
};

static void check_damage(void **state)
{
	const struct damage_row *row = *state;
	struct error err;
	sqlite3 *db;

	start_with_a_show();
	rig_stop(&rig.server, row->crashed ? SIGKILL : SIGTERM);
	if (row->sql) {
		sqlite3_open(scratch_path("data/lampwall.db"), &db);
		sqlite3_db_config(db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, row->crashed, NULL);
		assert_ok(sql_run(db, row->sql, &err), &err);
		sqlite3_close(db);
	}
	if (row->line)
		scratch_run(row->line);
	check_refused(row->cause);
}

static const struct edit_row {
	const char *name, *method, *path, *body;
} edits[] = {
	{ "a wall that has shrunk beneath an input", "PATCH", "/walls/lobby", "{'width': 16}" },
	{ "an alert that has outlived every wall", "DELETE", "/walls/lobby", NULL },
};

static void check_edit(void **state)
{
	const struct edit_row *row = *state;

	rig_start();
	call("PUT", "/walls/lobby", "{'width': 64, 'height': 32}");
	call("PUT", "/alerts/fire", "{'text': 'Leave'}");
	if (row->body)
		call("PUT", "/inputs/desk", "{'wall': 'lobby', 'protocol': 'http', 'width': 64}");
	call(row->method, row->path, row->body);
	rig_stop(&rig.server, SIGTERM);
	rig_start();
	assert_int_equal(
		request_bytes("POST", "/restore", request("GET", "/backup", NULL)->body)->status,
		200);
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(a_second_server_is_refused);
	TEST_ROWS(check_damage, damages);
	TEST_ROWS(check_edit, edits);
	return tests_run();
}
