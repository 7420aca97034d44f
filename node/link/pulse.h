/* When a node's next heartbeat is due. It reads no clock itself. */
#pragma once

#include "proto/wire/clock_sync.h"
#include "proto/wire/message.h"

struct pulse {
	int64_t due_ns;
	int64_t news_ns;       /* when the server last sent anything but an echo */
	int64_t round_trip_ns; /* a running mean, which starts high */
	int burst_left;
};

/* Takes note of each message from the server. A welcome starts the pulse. */
void pulse_hear(struct pulse *pulse, enum message_type type, int64_t now_ns);
/* Takes note of a heartbeat that has just gone. */
void pulse_beat(struct pulse *pulse, const struct clock_sync *sync, int64_t now_ns);
