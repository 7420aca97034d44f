/* A keyboard at the sign, which edits stored messages with the sign itself as its screen. */
#pragma once

#include "server/play/frame_loop.h"

struct keyboard_options {
	const char *device, *wall, *layouts;
	int timeout_s;
};

struct keyboard;

/* The options must outlast it. On failure: NULL, with err set. */
struct keyboard *keyboard_create(const struct keyboard_options *options,
	const struct control *control, struct frame_loop *frame_loop, struct error *err);
/* Accepts NULL. */
void keyboard_destroy(struct keyboard *keyboard);
