/*
 * Workers kept for a few seconds after a preview, since scrubbing through a clip asks for many
 * frames and starting a worker costs more than decoding one. Any thread may call.
 */
#pragma once

#include "server/media/worker.h"

struct spares;

NEVER_NULL struct spares *spares_create(void);
void spares_destroy(struct spares *spares);

/* The caller owns the result. NULL if none was kept for this reel. */
struct worker *spares_take(struct spares *spares, const struct reel *reel);
/* Takes the worker, and stops it if there is no room. */
void spares_keep(struct spares *spares, const struct reel *reel, struct worker *worker);
