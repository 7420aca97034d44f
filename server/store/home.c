#include "server/store/home.h"

#include <ctype.h>
#include <fcntl.h>
#include <sodium.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#include "proto/os/file.h"
#include "server/store/files.h"
#include "server/store/store.h"

#define TOKEN_BYTES 24
#define TOKEN_MIN_CHARS 16

static bool take_lock(struct home *home, struct error *err)
{
	home->lock = open(home->directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (home->lock < 0)
		return file_error(err, "open", home->directory);
	return flock(home->lock, LOCK_EX | LOCK_NB) == 0 ||
		error_set(err, ERROR_CONFLICT,
			"Another server is using %s. Stop it, or choose another --data.",
			home->directory);
}

static bool make_token(struct home *home, const char *path, struct error *err)
{
	uint8_t random[TOKEN_BYTES];
	char hex[2 * TOKEN_BYTES + 1];

	randombytes_buf(random, sizeof random);
	home->admin_token = xstrdup(sodium_bin2hex(hex, sizeof hex, random, sizeof random));
	hex[2 * TOKEN_BYTES] = '\n';
	return file_write(path, hex, sizeof hex, err);
}

static bool load_token(struct home *home, const char *path, struct error *err)
{
	size_t size, kept = 0;

	home->admin_token = file_read(path, 4096, &size, err);
	if (!home->admin_token)
		return err->code == ERROR_NOT_FOUND && make_token(home, path, err);
	for (size_t i = 0; i < size; i++)
		if (isgraph((unsigned char)home->admin_token[i]))
			home->admin_token[kept++] = home->admin_token[i];
	home->admin_token[kept] = '\0';
	return kept >= TOKEN_MIN_CHARS ||
		error_set(err, ERROR_INVALID,
			"The token in %s has %zu characters. Use at least %d, or delete the file "
			"to get a new one.",
			path, kept, TOKEN_MIN_CHARS);
}

/* Without the database, every upload would be taken for a leftover and removed. */
static bool check_not_lost(const struct home *home, struct error *err)
{
	return files_count(home->files_directory) == 0 ||
		error_set(err, ERROR_CONFLICT,
			"lampwall.db is missing or empty, but %s holds uploads. Put the database "
			"back, or move the whole directory away and restore a backup.",
			home->files_directory);
}

/* Nothing is written until the database is known to be sound. */
static bool move_in(struct home *home, struct error *err)
{
	struct survey survey;

	if (!store_survey(home->directory, &survey, err) ||
		(survey.schema == 0 && !check_not_lost(home, err)) ||
		!files_prepare(home->files_directory, err))
		return false;
	home->keyring = keyring_open(home->directory, survey.last_restore, err);

	char *path = xasprintf("%s/admin.token", home->directory);
	bool ok = home->keyring && load_token(home, path, err);

	free(path);
	return ok;
}

struct home *home_open(const char *directory, struct error *err)
{
	struct home *home = xcalloc(1, sizeof *home);

	home->directory = directory;
	home->files_directory = xasprintf("%s/files", directory);
	home->lock = -1;
	if (file_make_directory(directory, err) && take_lock(home, err) && move_in(home, err))
		return home;
	home_close(home);
	return NULL;
}

void home_close(struct home *home)
{
	if (!home)
		return;
	if (home->lock >= 0)
		close(home->lock);
	keyring_close(home->keyring);
	free(home->files_directory);
	free(home->admin_token);
	free(home);
}
