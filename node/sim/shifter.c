#include "node/sim/shifter.h"

#include <stdlib.h>

struct shifter shifter_make(size_t count)
{
	return (struct shifter){ count, 0, xcalloc(count, 1), xcalloc(count, 1) };
}

void shifter_release(struct shifter *shifter)
{
	free(shifter->ring);
	free(shifter->latched);
}

void shifter_clock(struct shifter *shifter, uint8_t value)
{
	shifter->ring[shifter->oldest] = value;
	shifter->oldest = (shifter->oldest + 1) % shifter->count;
}

bool shifter_latch(struct shifter *shifter)
{
	bool changed = false;

	for (size_t i = 0; i < shifter->count; i++) {
		uint8_t value = shifter->ring[(shifter->oldest + i) % shifter->count];

		changed |= shifter->latched[i] != value;
		shifter->latched[i] = value;
	}
	return changed;
}
