/* From a picture's 8-bit codes to shares of light. */
#pragma once

#include "proto/base/util.h"

/* Code c of a channel gives level * gain * (c / 255)^gamma of full light. */
struct tone {
	double level, gamma;
	double gain[3]; /* for red, green and blue */
};

#define TONE_PLAIN ((struct tone){ .level = 1, .gamma = 2.2, .gain = { 1, 1, 1 } })

/* The tone whose codes give this one's light on a device that applies gamma 2.2 itself. */
struct tone tone_before_gamma(const struct tone *tone);

/* Starts as zeros. */
struct gamma_table {
	uint16_t duty[3][256];
	struct tone tone; /* that it was filled for */
};

/* Full light is `peak`, which must stay the same. False if the tone has not changed. */
bool gamma_table_update(struct gamma_table *table, const struct tone *tone, int peak);
