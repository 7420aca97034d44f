/* Turns the times of single scans into a steady refresh rate. All zero is a new meter. */
#pragma once

#include "proto/os/clock.h"

/* Slower than this, people see flicker. */
#define REFRESH_MIN_HZ 50

struct refresh {
	int64_t millihertz, longest_line_ns; /* 0: not known */
};

struct refresh_meter {
	struct refresh reading; /* of the last whole window */
	int64_t scans, duration_ns, longest_line_ns;
};

/* A scan of unknown duration, 0, is ignored. A window of 0 takes each scan alone. */
void refresh_meter_add(struct refresh_meter *meter, int64_t duration_ns, int64_t longest_line_ns,
	int64_t window_ns);
