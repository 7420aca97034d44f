#include "server/render/painters/motion.h"

#include <math.h>

#define SECOND_US INT64_C(1000000)
#define BLINK_US (SECOND_US / 2)
#define SPEED_UNIT INT64_C(1000)

static const struct {
	int dx, dy;
	bool blinks;
} effects[] = {
	[EFFECT_STILL] = { 0 },
	[EFFECT_LEFT] = { .dx = -1 },
	[EFFECT_RIGHT] = { .dx = 1 },
	[EFFECT_UP] = { .dy = -1 },
	[EFFECT_DOWN] = { .dy = 1 },
	[EFFECT_BLINK] = { .blinks = true },
};

static int64_t ceil_div(int64_t value, int64_t divisor)
{
	return -floor_div(-value, divisor);
}

struct motion motion_plan(enum text_effect effect, double speed, int width, int height,
	const struct render_target *target)
{
	struct motion motion = {
		.home = { (target->width - width) / 2, (target->height - height) / 2, width,
			height },
		.dx = effects[effect].dx,
		.dy = effects[effect].dy,
		.speed = MAX(llround(speed * SPEED_UNIT), 1),
		.fps = target->fps,
		.blinks = effects[effect].blinks,
	};

	motion.entry = motion.dx ? target->width : target->height;
	if (motion.dx || motion.dy)
		motion.distance = motion.entry + (motion.dx ? width : height);
	return motion;
}

void motion_align(struct motion *motion, const struct text_style *style, int width, int height)
{
	motion->home.x = align_offset(style->align, width - motion->home.width);
	motion->home.y = align_offset(style->valign, height - motion->home.height);
}

int64_t motion_duration_us(const struct motion *motion)
{
	if (motion->distance == 0)
		return STILL_DURATION_US;
	return ceil_div(motion->distance * SPEED_UNIT * SECOND_US, motion->speed);
}

static int64_t frame_at(int64_t instant_us, int fps)
{
	return floor_div(instant_us * fps, SECOND_US);
}

/*
 * Counted in the wall's frames. Their instants are rounded to microseconds, so counting in time
 * would, for some starts, put a step now on one side of a frame and now on the other.
 */
static int64_t pixels_moved(const struct motion *motion, int64_t start_us, struct paint *paint)
{
	int64_t first = frame_at(start_us - 1, motion->fps) + 1;
	int64_t frames = MAX(frame_at(paint->now_us, motion->fps) - first, 0);
	int64_t moved = frames * motion->speed / (motion->fps * SPEED_UNIT);
	int64_t next = first + ceil_div((moved + 1) * motion->fps * SPEED_UNIT, motion->speed);

	paint_changes_at(paint, ceil_div(next * SECOND_US, motion->fps));
	return moved;
}

static bool blink_is_lit(int64_t start_us, struct paint *paint)
{
	int64_t phase = floor_div(paint->now_us - start_us, BLINK_US);

	paint_changes_at(paint, start_us + (phase + 1) * BLINK_US);
	return phase % 2 == 0;
}

/* A pass starts just outside the canvas. The leading edge does not depend on the box's length. */
static int travel(const struct motion *motion, int direction, int length, int moved)
{
	return direction > 0 ? moved - length : motion->entry - moved;
}

struct pose motion_pose(const struct motion *motion, int64_t start_us, struct paint *paint)
{
	struct pose pose = { motion->home.x, motion->home.y, .visible = true };
	int64_t in_all = motion->distance ? pixels_moved(motion, start_us, paint) : 0;
	int moved = in_all % MAX(motion->distance, 1);

	pose.repeats = in_all > moved;
	if (motion->dx)
		pose.x = travel(motion, motion->dx, motion->home.width, moved);
	if (motion->dy)
		pose.y = travel(motion, motion->dy, motion->home.height, moved);
	if (motion->blinks)
		pose.visible = blink_is_lit(start_us, paint);
	return pose;
}
