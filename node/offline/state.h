/* The node's state directory, which one process at a time may use. */
#pragma once

#include "proto/wire/keys.h"

struct state {
	int lock_fd;
	struct key_pair keys;
};

/* Makes the directory and the key pair if they are missing. */
bool state_open(struct state *state, const char *directory, struct error *err);
void state_close(struct state *state);
