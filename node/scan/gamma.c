#include "node/scan/gamma.h"

#include <math.h>

#define GAMMA 2.2

void gamma_table_fill(struct gamma_table *table, double peak)
{
	for (int code = 0; code < 256; code++) {
		uint16_t duty = (uint16_t)lround(peak * pow(code / 255.0, GAMMA));

		for (int channel = 0; channel < 3; channel++)
			table->duty[channel][code] = duty;
	}
}
