#include "server/store/keyring.h"

#include <inttypes.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/base/log.h"
#include "proto/os/file.h"
#include "server/store/files.h"

#define STAGED "restoring-"

enum {
	SERVER_KEY,
	JOIN_KEY,
	KEY_FILES
};

static const char *const names[KEY_FILES] = { "server.key", "join.key" };

struct keyring {
	const char *directory;
	char *paths[KEY_FILES];
	struct keys staged;

	pthread_mutex_t mutex;
	struct keys keys;
};

static char *staged_path(const struct keyring *keyring, int64_t restore, int file)
{
	return xasprintf("%s/" STAGED "%" PRId64 "-%s", keyring->directory, restore, names[file]);
}

/* A key that cannot be moved, as on a read-only disk, is read from where it is. */
static void move_in(struct keyring *keyring, int64_t restore)
{
	bool moved = true;

	for (int i = 0; i < KEY_FILES; i++) {
		char *staged = staged_path(keyring, restore, i);

		free(keyring->paths[i]);
		keyring->paths[i] = xasprintf("%s/%s", keyring->directory, names[i]);
		if (access(staged, F_OK) == 0 && !file_rename_durably(staged, keyring->paths[i]) &&
			access(staged, F_OK) == 0) {
			log_warn("The restored %s stays in %s until the disk can be written.",
				names[i], staged);
			free(keyring->paths[i]);
			keyring->paths[i] = xstrdup(staged);
			moved = false;
		}
		free(staged);
	}
	if (moved)
		files_remove_prefixed(keyring->directory, STAGED);
}

static bool load_join_key(struct keys *keys, const char *path, struct error *err)
{
	if (join_key_read(&keys->join, path, err))
		return memcmp(keys->join.server_key, keys->link.public_key, KEY_SIZE) == 0 ||
			error_set(err, ERROR_INVALID,
				"%s belongs to another server.key. Restore that file, or delete "
				"this one and give every node the new one.",
				path);
	memcpy(keys->join.server_key, keys->link.public_key, KEY_SIZE);
	randombytes_buf(keys->join.secret, KEY_SIZE);
	return err->code == ERROR_NOT_FOUND && join_key_write(&keys->join, path, err);
}

struct keyring *keyring_open(const char *directory, int64_t last_restore, struct error *err)
{
	struct keyring *keyring = xcalloc(1, sizeof *keyring);

	keyring->directory = directory;
	pthread_mutex_init(&keyring->mutex, NULL);
	move_in(keyring, last_restore);
	if (key_pair_load(&keyring->keys.link, keyring->paths[SERVER_KEY], err) &&
		load_join_key(&keyring->keys, keyring->paths[JOIN_KEY], err))
		return keyring;
	keyring_close(keyring);
	return NULL;
}

void keyring_close(struct keyring *keyring)
{
	for (int i = 0; keyring && i < KEY_FILES; i++)
		free(keyring->paths[i]);
	free(keyring);
}

struct keys keyring_keys(struct keyring *keyring)
{
	pthread_mutex_lock(&keyring->mutex);

	struct keys keys = keyring->keys;

	pthread_mutex_unlock(&keyring->mutex);
	return keys;
}

bool keyring_rotate(struct keyring *keyring, struct error *err)
{
	struct join_key join = keyring_keys(keyring).join;

	randombytes_buf(join.secret, KEY_SIZE);
	if (!join_key_write(&join, keyring->paths[JOIN_KEY], err))
		return false;
	pthread_mutex_lock(&keyring->mutex);
	keyring->keys.join = join;
	pthread_mutex_unlock(&keyring->mutex);
	return true;
}

bool keyring_stage(
	struct keyring *keyring, const struct keys *keys, int64_t restore, struct error *err)
{
	char *server = staged_path(keyring, restore, SERVER_KEY);
	char *join = staged_path(keyring, restore, JOIN_KEY);
	bool ok =
		key_pair_write(&keys->link, server, err) && join_key_write(&keys->join, join, err);

	keyring->staged = *keys;
	free(server);
	free(join);
	return ok;
}

void keyring_settle(struct keyring *keyring, int64_t restore, bool committed)
{
	if (!committed) {
		char *prefix = xasprintf(STAGED "%" PRId64 "-", restore);

		files_remove_prefixed(keyring->directory, prefix);
		free(prefix);
		return;
	}
	move_in(keyring, restore);
	pthread_mutex_lock(&keyring->mutex);
	keyring->keys = keyring->staged;
	pthread_mutex_unlock(&keyring->mutex);
}
