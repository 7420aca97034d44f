/* The server's core with no network: control, over a real store, on the fake clock. */
#pragma once

#include "server/control/operations.h"
#include "tests/support/fake_clock.h"
#include "tests/support/scratch.h"
#include "tests/support/show.h"
#include "tests/support/test.h"

#define CORE_LEAD_US (40 * US_PER_MS)

struct core {
	struct home *home;
	struct render_context render; /* its fonts have two drawing threads */
	struct control *control;
};

extern struct core core;

/* Its data is in scratch_path("data"), and outlasts core_stop(). */
void core_start(void);
void core_stop(void);
int core_teardown(void **state);

/* These fail the test unless the edit succeeds. */
void core_put(enum kind_id kind, const char *name, const char *json);
void core_patch(enum kind_id kind, const char *name, const char *json);
/* An 8×8 node, with a key that follows from its name. */
void core_add_node(const char *name);
/* The newest snapshot. It lasts until core_stop(). */
const struct snapshot *core_snapshot(void);
