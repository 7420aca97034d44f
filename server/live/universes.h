/* What E1.31 and Art-Net share: a picture that comes in universes, with or without a sync. */
#pragma once

#include "proto/wire/lighting.h"
#include "server/live/receiver.h"

#define WHY_OTHER_UNIVERSE "Its universe is not one of this input's. Check universe."
#define WHY_LATE "It came out of order."

struct universe {
	int64_t frame; /* one more than the count of frames when it was last written */
	size_t held_size;
	uint8_t held[DMX_SLOTS]; /* waiting for a sync */
};

int universes_count(const struct receiver *receiver);
/* Counting from the input's first; -1 if the input does not have it. */
int universes_index(const struct receiver *receiver, int number);
/* How far one 8-bit sequence number is behind another; -1 if it is ahead, or a fresh start. */
int sequence_lag(int sequence, int last);

/* Shows slots that no sync will follow, along with the rest of their frame if that comes soon. */
void universe_show(struct receiver *receiver, struct universe *universe, int index,
	struct bytes slots, int64_t now_ns);
void universe_hold(struct universe *universe, struct bytes slots);
/* Puts what is held in the picture. False if there was nothing. */
bool universe_release(struct receiver *receiver, struct universe *universe, int index);
