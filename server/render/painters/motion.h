/* Where an effect puts a box on the canvas at each instant. */
#pragma once

#include "server/render/painter.h"

struct motion {
	struct rect home; /* the box, where it stands along any axis that does not scroll */
	int entry;        /* the canvas's length along the scroll */
	int dx, dy;       /* the direction of a scroll, or both 0 */
	int distance;     /* of one pass, in pixels */
	int64_t speed;    /* in thousandths of a pixel a second */
	int fps;
	bool blinks;
};

struct pose {
	int x, y;
	bool visible;
	bool repeats; /* a pass of the scroll came before this one */
};

struct motion motion_plan(enum text_effect effect, double speed, int width, int height,
	const struct render_target *target);
/* Moves a box, which starts centred, to the edges that a style asks for. */
void motion_align(struct motion *motion, const struct text_style *style, int width, int height);
/* One pass of a scroll; otherwise STILL_DURATION_US. */
int64_t motion_duration_us(const struct motion *motion);
/* The pose in a run that began at start_us. Tells `paint` when it next changes. */
struct pose motion_pose(const struct motion *motion, int64_t start_us, struct paint *paint);
