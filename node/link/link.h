/* The node's side of the conversation with the server. */
#pragma once

#include "node/display/display.h"
#include "proto/wire/keys.h"

struct link_config {
	const char *name;
	const char *state;        /* the directory */
	const char *server;       /* passes connection_check_address() */
	const char *board, *port; /* as the hello gives them */
	int width, height;
	bool takes_no_pixels;
	struct key_pair keys;
	struct join_key join;
};

/* Feeds the display until `stop_fd` is readable. An absent or unwilling server is no failure. */
bool link_run(
	const struct link_config *config, struct display *display, int stop_fd, struct error *err);
