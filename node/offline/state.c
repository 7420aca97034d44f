#include "node/offline/state.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#include "proto/os/file.h"

/* The lock is on the directory itself, so it works on a read-only disk and dies with us. */
static bool lock(int fd, const char *directory, struct error *err)
{
	if (flock(fd, LOCK_EX | LOCK_NB) == 0)
		return true;
	if (errno != EWOULDBLOCK)
		return file_error(err, "lock", directory);
	return error_set(err, ERROR_CONFLICT,
		"Another node is using the state directory %s. Give each node its own --state.",
		directory);
}

bool state_open(struct state *state, const char *directory, struct error *err)
{
	if (!file_make_directory(directory, err))
		return false;
	state->lock_fd = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (state->lock_fd < 0)
		return file_error(err, "open", directory);

	char *path = xasprintf("%s/node.key", directory);
	bool ok = lock(state->lock_fd, directory, err) && key_pair_load(&state->keys, path, err);

	free(path);
	if (!ok)
		state_close(state);
	return ok;
}

void state_close(struct state *state)
{
	close(state->lock_fd);
}
