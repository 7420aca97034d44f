/* What threads share: the show at one moment, and what follows from it. It never changes. */
#pragma once

#include "server/render/screens.h"

/* One snapshot shares with the last whatever an edit did not touch. */
struct snapshot {
	struct ref ref;
	struct show *show;
	const struct node_map *nodes;
	const struct screens *screens;
	const struct render_context *render;
	uint64_t generation; /* counts changes to the configuration */
	uint64_t serial;     /* counts those that a wall may show: all but changes of access */
};

/* Owns the show from here on. `previous` may be NULL. The caller holds the result. */
struct snapshot *snapshot_create(
	struct show *show, const struct snapshot *previous, const struct render_context *render);
const struct snapshot *snapshot_hold(const struct snapshot *snapshot);
/* Accepts NULL. The last release may be slow, as it takes the fonts' lock. */
void snapshot_release(const struct snapshot *snapshot);

/* The screen of the wall with this name, or NULL. */
const struct screen *snapshot_screen(const struct snapshot *snapshot, const char *wall);
