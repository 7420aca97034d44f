/* The stored messages: the text items of an ordinary playlist, which others may edit meanwhile. */
#pragma once

#include "server/control/control.h"
#include "server/frontends/keyboard/editor.h"

/* A message that is out for editing. It starts as zeros. */
struct loan {
	json_t *item; /* as it was stored, or a new one */
	size_t place; /* in the playlist; SIZE_MAX for a new one */
	int index;    /* among the messages */
};

/* Past the last message it starts a new one. */
bool shelf_take(const struct show *show, int index, struct loan *loan, struct wording *message,
	struct error *err);
/* Stores the message, or removes an empty one, and plays it on the wall. */
bool shelf_put(struct control *control, const char *wall, const struct loan *loan,
	const struct wording *message, struct error *err);
void loan_finish(struct loan *loan);
