/* Calls that are costly in memory take turns, so that their sum has a bound. See docs/limits.md. */
#pragma once

#include "proto/base/error.h"

enum lane {
	LANE_BODIES, /* in bytes, as they arrive */
	LANE_EVENTS,
	LANE_FRAMES,
	LANE_BACKUPS,
	LANE_READS,
	LANE_PICTURES,
	LANE_LARGE_EDITS,
	LANE_UPLOADS,
	LANE_COUNT,
};

struct lanes;

/* How much one call has of each lane. It starts as zeros. */
struct shares {
	int64_t of[LANE_COUNT];
};

NEVER_NULL struct lanes *lanes_create(void);
/* Accepts NULL. */
void lanes_destroy(struct lanes *lanes);

/* Waits its turn if the lane has a queue with a place. More than the whole lane takes just that. */
bool lanes_enter(struct lanes *lanes, struct shares *shares, enum lane lane, int64_t amount,
	struct error *err);
void lanes_leave(struct lanes *lanes, struct shares *shares, enum lane lane);
