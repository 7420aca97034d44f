#include "server/store/home.h"

#include <ctype.h>
#include <fcntl.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "proto/file.h"
#include "server/store/files.h"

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

static bool load_link_keys(struct home *home, const char *path, struct error *err)
{
	return key_pair_load(&home->link_keys, path, err);
}

static bool load_join_key(struct home *home, const char *path, struct error *err)
{
	struct join_key *key = &home->join_key;

	if (join_key_read(key, path, err))
		return memcmp(key->server_key, home->link_keys.public_key, KEY_SIZE) == 0 ||
			error_set(err, ERROR_INVALID,
				"%s belongs to another server.key. Restore that file, or delete "
				"this one and give every node the new one.",
				path);
	memcpy(key->server_key, home->link_keys.public_key, KEY_SIZE);
	randombytes_buf(key->secret, KEY_SIZE);
	return err->code == ERROR_NOT_FOUND && join_key_write(key, path, err);
}

static const struct {
	const char *name;
	bool (*load)(struct home *home, const char *path, struct error *err);
} secrets[] = {
	{ "server.key", load_link_keys },
	{ "join.key", load_join_key },
	{ "admin.token", load_token },
};

struct home *home_open(const char *directory, struct error *err)
{
	struct home *home = xcalloc(1, sizeof *home);

	home->directory = directory;
	home->files_directory = xasprintf("%s/files", directory);
	home->lock = -1;

	bool ok = file_make_directory(directory, err) && take_lock(home, err) &&
		files_prepare(home->files_directory, err);

	for (size_t i = 0; ok && i < ARRAY_LEN(secrets); i++) {
		char *path = xasprintf("%s/%s", directory, secrets[i].name);

		ok = secrets[i].load(home, path, err);
		free(path);
	}
	if (ok)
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
	free(home->files_directory);
	free(home->admin_token);
	free(home);
}
