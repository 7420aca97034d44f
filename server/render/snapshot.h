/* The snapshot that threads share: a show, and a screen for each wall and each spare node. */
#pragma once

#include "proto/base/ref.h"
#include "server/render/screen.h"

struct snapshot {
	struct show *show;
	const struct render_context *render;
	LIST_OF(struct screen) screens;
	uint64_t generation; /* one more than that of the snapshot before */
	struct ref ref;
};

/* Owns the show from here on. `previous` may be NULL. The caller holds the result. */
struct snapshot *snapshot_create(
	struct show *show, const struct snapshot *previous, const struct render_context *render);
const struct snapshot *snapshot_hold(const struct snapshot *snapshot);
/* Accepts NULL. */
void snapshot_release(const struct snapshot *held);

/* The screen of the wall with this name, or NULL. */
const struct screen *snapshot_screen(const struct snapshot *snapshot, const char *wall);
/* The screen that stands for the same wall or spare node as one from another snapshot, or NULL. */
const struct screen *snapshot_counterpart(
	const struct snapshot *snapshot, const struct screen *screen);
