/* The snapshot that threads share: a show, and a screen for each wall and each spare node. */
#pragma once

#include "server/render/screen.h"

struct lineup {
	struct show *show;
	const struct studio *studio;
	LIST_OF(struct screen) screens;
	uint64_t generation; /* one more than that of the lineup before */
	atomic_int holders;
};

/* Owns the show from here on. `previous` may be NULL. The caller holds the result. */
struct lineup *lineup_create(
	struct show *show, const struct lineup *previous, const struct studio *studio);
const struct lineup *lineup_hold(const struct lineup *lineup);
/* Accepts NULL. */
void lineup_release(const struct lineup *held);

/* The screen of the wall with this name, or NULL. */
const struct screen *lineup_screen(const struct lineup *lineup, const char *wall);
/* The screen that stands for the same wall or spare node as one from another lineup, or NULL. */
const struct screen *lineup_counterpart(const struct lineup *lineup, const struct screen *screen);
