#include "server/show/loop.h"

int64_t loop_start_us(struct loop loop, size_t index)
{
	return index ? loop.ends_us[index - 1] : 0;
}

bool loop_cue(struct loop loop, int64_t origin_us, int64_t at_us, struct cue *cue)
{
	int64_t length_us = loop_start_us(loop, loop.count);

	if (length_us == 0)
		return false;

	int64_t offset_us = floor_mod(at_us - origin_us, length_us);
	size_t low = 0, high = loop.count - 1;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (loop.ends_us[middle] <= offset_us)
			low = middle + 1;
		else
			high = middle;
	}
	*cue = (struct cue){
		.index = low,
		.start_us = at_us - offset_us + loop_start_us(loop, low),
		.end_us = at_us - offset_us + loop.ends_us[low],
	};
	return true;
}
