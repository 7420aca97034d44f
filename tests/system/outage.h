/* The ways in which nodes lose the rig's server. They reach it through the cable. */
#pragma once

struct outage {
	const char *name;
	void (*begin)(void), (*end)(void);
};

enum {
	OUTAGE_KILLED,
	OUTAGE_STOPPED,
	OUTAGE_SILENT,
	OUTAGE_REFUSED,
	OUTAGE_COUNT
};

extern const struct outage outages[OUTAGE_COUNT];
