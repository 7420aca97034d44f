#include "node/scan/refresh.h"

#include "proto/base/util.h"

void refresh_meter_add(struct refresh_meter *meter, int64_t duration_ns, int64_t longest_line_ns,
	int64_t window_ns)
{
	if (duration_ns <= 0)
		return;
	meter->scans++;
	meter->duration_ns += duration_ns;
	meter->longest_line_ns = MAX(meter->longest_line_ns, longest_line_ns);
	if (meter->duration_ns >= window_ns)
		*meter = (struct refresh_meter){
			.reading = { meter->scans * 1000 * NS_PER_S / meter->duration_ns,
				meter->longest_line_ns },
		};
}
