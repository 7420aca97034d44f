/* What makes one board match its neighbours. It belongs to the board, wherever that stands. */
#pragma once

#include "server/resource/field.h"

struct gain {
	double of[3]; /* red, green and blue: shares of their light */
};

struct calibration {
	int brightness; /* per cent of the wall's */
	double gamma;
	struct gain gain;
	double full_white_amps; /* 0: judged from the board */
};

#define CALIBRATION_PLAIN \
	((struct calibration){ .brightness = 100, .gamma = 2.2, .gain = { { 1, 1, 1 } } })

extern const struct shape gain_shape;

/* After a patch with a grid, gives each node's new panel the calibration of its old one. */
bool calibration_inherit(json_t *wall, const json_t *old_wall, const json_t *patch);
