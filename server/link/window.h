/*
 * Flow control. Tiles stop once the oldest unacknowledged one has waited too long, so a slow node
 * gets the newest tile when it catches up, and never a backlog.
 */
#pragma once

#include "proto/base/util.h"

#define WINDOW_TILES 128

/* Starts as zeros. */
struct window {
	int64_t sent, acknowledged; /* sequence numbers */
	int64_t sent_ns[WINDOW_TILES];
};

bool window_is_open(const struct window *window, int64_t now_ns, int64_t patience_ns);
/* Notes that the tile numbered `sent + 1` has gone. */
void window_advance(struct window *window, int64_t now_ns);
void window_acknowledge(struct window *window, int64_t sequence);
