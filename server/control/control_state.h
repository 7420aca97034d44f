/* What the files of control/ share, and nobody else sees. */
#pragma once

#include "server/control/control.h"

struct watch {
	enum state state;
	control_watcher *watcher;
	void *context;
};

struct control_state {
	struct control_options options;
	struct job failure_retry;

	pthread_mutex_t editing; /* held for a whole edit; guards the next five */
	struct store *store;
	struct show *saved; /* what the store has, if that is behind the snapshot */
	int pins;           /* backups being read */
	bool sweep_owed;    /* a file may have been left for them */
	LIST_OF(struct watch) watches;

	pthread_mutex_t publishing; /* held only to take or swap the snapshot */
	pthread_cond_t published;
	const struct snapshot *snapshot;
};
