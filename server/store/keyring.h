/* The link's keys, in server.key and join.key. A restore replaces them while the server runs. */
#pragma once

#include "proto/wire/keys.h"

struct keys {
	struct key_pair link;
	struct join_key join;
};

struct keyring;

/* Settles the last restore that was committed, or 0, and makes the keys that are missing. */
struct keyring *keyring_open(const char *directory, int64_t last_restore, struct error *err);
/* Accepts NULL. */
void keyring_close(struct keyring *keyring);
/* From any thread. */
struct keys keyring_keys(struct keyring *keyring);
/* Replaces the secret that admits new nodes. Not during a restore or another rotation. */
bool keyring_rotate(struct keyring *keyring, struct error *err);

/*
 * Two files and a transaction cannot change in one step. So a restore stages its keys under its
 * number, and commits that number with the show. Settling, then or after a crash, puts in place
 * the keys of the restore that was committed, and removes any others.
 */
bool keyring_stage(
	struct keyring *keyring, const struct keys *keys, int64_t restore, struct error *err);
void keyring_settle(struct keyring *keyring, int64_t restore, bool committed);
