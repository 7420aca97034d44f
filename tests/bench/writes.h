/* What a write costs the rig's server, over what it spends anyway. */
#pragma once

struct writes {
	const char *method, *path;
	const char *bodies[2];  /* sent in turn */
	double (*cpu_ms)(void); /* so far, of whatever is measured */
};

/*
 * Rests for some seconds, writes for as long, and gives the extra CPU time for each write. They are
 * some frames apart, so that the server cannot deal with two at once.
 */
double writes_cost_ms(const struct writes *writes, int seconds);
