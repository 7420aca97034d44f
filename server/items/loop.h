/* Where a looping list of durations stands at an instant. */
#pragma once

#include "proto/base/util.h"

#define LOOP_MAX_ITEMS 5000

struct loop {
	const int64_t *ends_us; /* of each item, from the start of the first, as listed */
	size_t count;
	/* Each round then has its own order, which follows from the seed plus its number. */
	bool shuffled;
	uint64_t seed;
};

/* One run of one item. The start is included and the end is not. */
struct cue {
	size_t index;
	int64_t start_us, end_us;
	int64_t round; /* 0 for the one that starts at the origin */
};

/* The loop runs through origin_us, before it as well as after. False if it has no length. */
bool loop_cue(struct loop loop, int64_t origin_us, int64_t at_us, struct cue *cue);
/* The origin that starts an item at start_us, in the given round if that is not absurdly far. */
int64_t loop_origin_us(struct loop loop, size_t index, int64_t round, int64_t start_us);
int64_t loop_length_us(struct loop loop);
int64_t loop_duration_us(struct loop loop, size_t index);

/* Scrambles a number: the finaliser of SplitMix64. */
uint64_t scramble(uint64_t value);
