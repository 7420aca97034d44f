/* The data directory: its lock, and the secrets that the first start writes there. */
#pragma once

#include "proto/keys.h"

struct home {
	const char *directory;
	char *files_directory;
	char *admin_token;
	struct key_pair link_keys;
	struct join_key join_key;
	int lock;
};

/* Makes whatever is missing. Refuses a directory that another server has open. */
struct home *home_open(const char *directory, struct error *err);
/* Accepts NULL. */
void home_close(struct home *home);
