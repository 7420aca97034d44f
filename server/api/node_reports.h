/*
 * What /events says of the nodes. One report is made each second, and all listeners share it. It
 * notes in which report each node was last news, so a listener is only the number of the last one
 * that it heard, however far behind it is. Any thread may call. Instants are monotonic.
 */
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "proto/base/util.h"

/* What each report spends on the measurements of nodes that have no other news. */
#define NODE_REPORTS_ROTATION_BYTES 8000

struct node_reports;

struct node_listener {
	bool wants_changes; /* after its first whole list */
	uint64_t heard;     /* the last report's number; 0 at first */
	int64_t due_ns;     /* when there will be another; 0 at first */
};

/* Gives a new array of every node, as GET /nodes does, in the byte order of their names. */
typedef json_t *node_lister(void *context);

struct node_reports *node_reports_create(void);
/* Accepts NULL. */
void node_reports_destroy(struct node_reports *reports);

/*
 * Writes one event, unless the listener has heard the newest report. If a new one is due, it calls
 * `list` first. Other listeners wait meanwhile, so `out` must be memory.
 */
void node_reports_tell(struct node_reports *reports, struct node_listener *listener, int64_t now_ns,
	node_lister *list, void *context, FILE *out);
