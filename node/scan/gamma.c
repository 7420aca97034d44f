#include "node/scan/gamma.h"

#include <math.h>

struct tone tone_before_gamma(const struct tone *tone)
{
	double inverse = 1 / TONE_PLAIN.gamma;
	struct tone before = { .level = pow(tone->level, inverse), .gamma = tone->gamma * inverse };

	for (int channel = 0; channel < 3; channel++)
		before.gain[channel] = pow(tone->gain[channel], inverse);
	return before;
}

static bool same_tone(const struct tone *a, const struct tone *b)
{
	return a->level == b->level && a->gamma == b->gamma && a->gain[0] == b->gain[0] &&
		a->gain[1] == b->gain[1] && a->gain[2] == b->gain[2];
}

bool gamma_table_update(struct gamma_table *table, const struct tone *tone, int peak)
{
	if (same_tone(&table->tone, tone))
		return false;
	table->tone = *tone;
	for (int code = 0; code < 256; code++) {
		double duty = peak * tone->level * pow(code / 255.0, tone->gamma);

		for (int channel = 0; channel < 3; channel++)
			table->duty[channel][code] = (uint16_t)lround(duty * tone->gain[channel]);
	}
	return true;
}
