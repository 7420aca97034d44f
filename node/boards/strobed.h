/* The scan of a one-bit board made of shift registers, latches and a line decoder. */
#pragma once

#include "node/boards/dwell.h"

/* Such a driver's state starts with this. Each control wire acts by leaving its rest level. */
struct strobed {
	struct bus data, select;
	int clock, latch, enable;
	bool latch_first; /* before the select changes, not after */
	int clocks;       /* for each line */
	int64_t pulse_ns;
};

/* Call once the rest is filled in. The dots hold a value for each clock, line after line. */
void strobed_finish(struct board *board);
void strobed_scan(const struct board *board, const void *prepared, struct port *port);
void strobed_darken(const struct board *board, struct port *port);
