/* How an item takes over from the one before it. */
#pragma once

#include "server/resource/field.h"

enum transition_type {
	TRANSITION_CUT,
	TRANSITION_FADE,
	TRANSITION_WIPE,  /* an edge crosses the canvas, and uncovers the new item */
	TRANSITION_SLIDE, /* the new item pushes the old one out */
};

enum direction {
	DIRECTION_LEFT,
	DIRECTION_RIGHT,
	DIRECTION_UP,
	DIRECTION_DOWN,
};

struct transition {
	enum transition_type type;
	int duration_ms;
	enum direction direction;
};

extern const struct shape transition_shape;
