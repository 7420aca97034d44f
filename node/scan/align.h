/*
 * Plans scans so that one ends just as the next frame is due. Those before it are slowed evenly,
 * lit time and dark time alike, which leaves the brightness as it was.
 */
#pragma once

#include "proto/os/clock.h"

/* No scan is slowed to below 80 Hz: flicker is worse than a frame that is a few ms out. */
#define ALIGN_SCAN_MAX_NS (NS_PER_S / 80)
/* A scan may overrun the frame's instant by this, so that noise does not cost a whole scan. */
#define ALIGN_SLACK_NS (200 * NS_PER_US)

struct scan_plan {
	bool scans;        /* false: the frame is so near that the board only waits for it */
	int64_t length_ns; /* stay dark until this has passed; 0: do not wait */
	int stretch_ppm;   /* how much longer than usual each pulse and wait is */
};

/* `usual_ns` is the length of an unstretched scan with its rest, or 0 if that is not known. */
struct scan_plan align_plan(int64_t usual_ns, int64_t until_due_ns);
/* The usual length, after one more scan. One that was interrupted counts for little. */
int64_t align_learn(int64_t usual_ns, int64_t measured_ns);
