/* When a screen's next frame is. Frame n is at n / fps on the calendar clock, rounded up. */
#pragma once

#include "proto/base/util.h"

struct pace {
	int fps;
	int64_t wanted_us; /* nothing differs before this; INT64_MAX if nothing ever will */
	bool hurried;      /* it must not wait long for the next frame of a slow wall */
	bool fed;          /* live pixels wait to be drawn */
	int64_t drawn_us;  /* the last frame's instant */
	int64_t grace_us;  /* a frame that is overdue by no more can still be shown on time */
};

/*
 * The instant of the next frame to draw. Those up to `horizon_us` are due; of several, it is the
 * first within the grace, or else the last, so a loop that falls behind skips and never replays.
 * Live pixels ride on a frame that is coming anyway. Otherwise they get one as soon as the frame
 * rate allows.
 */
int64_t pace_next_us(const struct pace *pace, int64_t horizon_us);
