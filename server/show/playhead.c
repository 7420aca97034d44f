#include "server/show/playhead.h"

#include "proto/text.h"

/* Numbers pass through a double, which is exact up to here. */
#define INSTANT_MAX_US 9e15

static const struct field fields[] = {
	{ FIELD(struct playhead, playlist, text), .max = NAME_MAX_CHARS },
	{ FIELD(struct playhead, origin_us, integer), .min = -INSTANT_MAX_US,
		.max = INSTANT_MAX_US },
	{ FIELD(struct playhead, set_us, integer), .max = INSTANT_MAX_US },
	{ FIELD(struct playhead, frozen_us, integer), .max = INSTANT_MAX_US },
	{ 0 },
};

const struct kind playhead_kind = {
	.noun = "playhead",
	.collection = "playheads",
	.shape =
		&(const struct shape){
			.noun = "a playhead", .size = sizeof(struct playhead), .fields = fields },
};
