#include "server/render/pace.h"

#include "proto/os/clock.h"

/* One frame at 30 a second: with the lead, an edit still reaches the wall within 100 ms. */
#define HURRY_US (34 * US_PER_MS)
/* Later than any calendar, and small enough to multiply by a frame rate. */
#define NEVER_US (INT64_MAX / 256)

static int64_t instant_of(int64_t frame, int fps)
{
	return -floor_div(-frame * US_PER_S, fps);
}

static int64_t frame_at(int64_t instant_us, int fps)
{
	return floor_div(instant_us * fps, US_PER_S);
}

static int64_t frame_from(int64_t instant_us, int fps)
{
	return frame_at(instant_us - 1, fps) + 1;
}

static int64_t next_planned_us(const struct pace *pace, int64_t horizon_us)
{
	if (pace->wanted_us >= NEVER_US)
		return INT64_MAX;

	int64_t oldest = MIN(frame_from(horizon_us - pace->grace_us, pace->fps),
		frame_at(horizon_us, pace->fps));
	int64_t instant_us =
		instant_of(MAX(frame_from(pace->wanted_us, pace->fps), oldest), pace->fps);

	if (pace->hurried && instant_us - pace->wanted_us > HURRY_US && instant_us > horizon_us)
		return pace->wanted_us;
	return instant_us;
}

int64_t pace_next_us(const struct pace *pace, int64_t horizon_us)
{
	int64_t planned_us = next_planned_us(pace, horizon_us), period_us = US_PER_S / pace->fps;
	int64_t soonest_us = MAX(horizon_us, pace->drawn_us + period_us);

	return pace->fed && planned_us > soonest_us + period_us ? soonest_us : planned_us;
}
