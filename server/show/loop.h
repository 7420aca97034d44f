/* Where a looping list of durations stands at an instant. */
#pragma once

#include "proto/util.h"

struct loop {
	const int64_t *ends_us; /* of each item, from the start of the first */
	size_t count;
};

/* One run of one item. The start is included and the end is not. */
struct cue {
	size_t index;
	int64_t start_us, end_us;
};

/* The loop runs through origin_us, before it as well as after. False if it has no length. */
bool loop_cue(struct loop loop, int64_t origin_us, int64_t at_us, struct cue *cue);
/* How far into the loop an item starts. Index `count` gives the loop's length. */
int64_t loop_start_us(struct loop loop, size_t index);
