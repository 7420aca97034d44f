#include "server/wall/shading.h"

#include <math.h>

/* Each figure rounds towards less light, to stay within the budget. */
struct shading shading_of(const struct calibration *calibration, int level)
{
	struct shading shading = { .level = level * calibration->brightness / 100,
		.gamma = (int64_t)ceil(calibration->gamma * 1000) };

	for (size_t i = 0; i < ARRAY_LEN(shading.trim); i++)
		shading.trim[i] = (int64_t)ceil((1 - calibration->gain.of[i]) * LINK_LEVEL_FULL);
	return shading;
}
