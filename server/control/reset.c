#include "server/control/reset.h"

#include <grp.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "proto/os/file.h"
#include "server/control/operations.h"
#include "server/store/database.h"
#include "server/store/sql.h"

#define GROUP 4 /* characters between a password's hyphens */

/* It is named after the hash that it replaces, so it cannot undo a later change of password. */
static char *path_for(const char *directory, const char *proof)
{
	return xasprintf("%s/reset-%.16s", directory, proof);
}

/* Files that root left there would be closed to the server. */
static bool become_owner(const char *directory, struct error *err)
{
	struct stat status;

	if (stat(directory, &status) != 0)
		return file_error(err, "open", directory);
	return geteuid() != 0 || status.st_uid == 0 ||
		(setgroups(0, NULL) == 0 && setgid(status.st_gid) == 0 &&
			setuid(status.st_uid) == 0) ||
		file_error(err, "become the owner of", directory);
}

static bool refuse_name(const struct show *show, const char *user, struct error *err)
{
	if (show_count(show, KIND_USER) == 0)
		return error_set(err, ERROR_NOT_FOUND,
			"There are no users yet. Sign in with the token in admin.token.");
	error_format(err, ERROR_NOT_FOUND, "There is no user \"%s\". Use one of these:", user);
	for (size_t i = 0; i < show_count(show, KIND_USER); i++)
		error_format(err, ERROR_NOT_FOUND, "%s \"%s\"", err->message,
			((const struct resource *)show_at(show, KIND_USER, i))->name);
	return false;
}

/* SQLite lets this read beside a server that is writing. */
static struct show *read_show(const char *directory, struct error *err)
{
	char *path = xasprintf("%s/" DATABASE_NAME, directory);
	struct show *show = NULL;
	sqlite3 *db = NULL;

	if (access(path, R_OK) != 0)
		file_error(err, "read", path);
	else if (sqlite3_open_v2(path, &db, SQLITE_OPEN_READWRITE, NULL) != SQLITE_OK)
		sql_error(db, err);
	else if (sql_run(db, "PRAGMA busy_timeout = 10000; PRAGMA query_only = 1; BEGIN", err))
		show = store_read_show(db, err);
	sqlite3_close(db);
	free(path);
	return show;
}

/* Nearly 100 bits, in characters that cannot be taken for each other. */
static void make_up(char password[RESET_PASSWORD_SIZE])
{
	static const char alphabet[] = "abcdefghjkmnpqrstuvwxyz23456789";

	memset(password, '-', RESET_PASSWORD_SIZE);
	for (int i = 0; i < RESET_PASSWORD_SIZE; i++)
		if (i % (GROUP + 1) != GROUP)
			password[i] = alphabet[randombytes_uniform(sizeof alphabet - 1)];
	password[RESET_PASSWORD_SIZE - 1] = '\0';
}

static bool leave_hash(
	const char *directory, const struct account *user, const char *password, struct error *err)
{
	struct identity identity = identity_of(user);
	char *path = path_for(directory, identity.proof), hash[PASSWORD_HASH_SIZE];
	bool ok = password_hash(password, hash, err) && file_write(path, hash, strlen(hash), err);

	free(path);
	return ok;
}

bool reset_request(const char *directory, const char *user, char password[RESET_PASSWORD_SIZE],
	struct error *err)
{
	if (sodium_init() < 0)
		return error_set(err, ERROR_SYSTEM, "This machine gives no random numbers.");

	struct show *show = become_owner(directory, err) ? read_show(directory, err) : NULL;

	if (!show)
		return false;

	const struct account *account = show_find_user(show, user);

	make_up(password);

	bool ok = account ? leave_hash(directory, account, password, err)
			  : refuse_name(show, user, err);

	show_destroy(show);
	return ok;
}

bool reset_is_waiting(const char *directory, const struct identity *user)
{
	char *path = path_for(directory, user->proof);
	bool waiting = access(path, F_OK) == 0;

	free(path);
	return waiting;
}

static bool save_hash(
	struct control *control, const char *user, const char *path, struct error *err)
{
	size_t size;
	char *hash = file_read(path, PASSWORD_HASH_SIZE, &size, err);

	if (!hash)
		return err->code == ERROR_NOT_FOUND;

	json_t *patch = json_pack("{ss}", "hash", hash);
	struct outcome outcome;
	bool ok = operation_patch(control, KIND_USER, user, patch, &outcome, err);

	if (ok) {
		resource_release(outcome.resource);
		unlink(path);
	}
	json_decref(patch);
	free(hash);
	return ok;
}

bool reset_apply(
	const char *directory, const struct control *control, const char *user, struct error *err)
{
	struct control shell = { control->state, { .author = "shell" } };
	const struct snapshot *snapshot = control_snapshot(&shell);
	const struct account *account = show_find_user(snapshot->show, user);
	struct identity identity = account ? identity_of(account) : (struct identity){ 0 };
	char *path = path_for(directory, identity.proof);
	bool ok = !account || save_hash(&shell, user, path, err);

	snapshot_release(snapshot);
	free(path);
	return ok;
}
