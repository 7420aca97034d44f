/* The geometry of putting a frame on a canvas. */
#pragma once

#include <libavutil/frame.h>

#include "server/media/clip.h"

struct size {
	int width, height;
};

/* How to stand a frame upright: swap its axes, then mirror. */
struct orientation {
	bool swap, mirror_x, mirror_y;
};

/* In the order of the work. Sizes are along the frame's own axes. */
struct layout {
	struct size margin; /* cut from both sides of the frame, since it would not be seen */
	struct size scaled; /* what the rest becomes; within the limits of an image */
	struct size shown;  /* the middle of that */
	struct orientation orientation;
};

/* Upright, in square pixels. */
struct size layout_natural_size(const AVFrame *frame);
struct layout layout_plan(const AVFrame *frame, struct size canvas, enum media_fit fit);
