/* The data directory: its lock, and the secrets that the first start writes there. */
#pragma once

#include "server/store/keyring.h"

struct home {
	const char *directory;
	char *files_directory;
	char *admin_token;
	struct keyring *keyring;
	int lock;
};

/*
 * Makes whatever is missing. Refuses, and leaves untouched, a directory that another server has
 * open or whose database cannot be used.
 */
struct home *home_open(const char *directory, struct error *err);
/* Accepts NULL. */
void home_close(struct home *home);
