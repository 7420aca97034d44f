#include "server/model/playhead.h"

#include "proto/base/text.h"

/* Numbers pass through a double, which is exact up to here. */
#define INSTANT_MAX_US 9e15
#define PINS_MAX 1000

static const struct field pin_fields[] = {
	{ FIELD(struct pin, place, integer), .max = INSTANT_MAX_US },
	{ FIELD(struct pin, from_us, integer), .min = -INSTANT_MAX_US, .max = INSTANT_MAX_US },
	{ FIELD(struct pin, to_us, integer), .min = -INSTANT_MAX_US, .max = INSTANT_MAX_US },
	{ 0 },
};

static const struct shape pin_shape = {
	.noun = "a pin", .size = sizeof(struct pin), .fields = pin_fields
};

static const struct field fields[] = {
	{ FIELD(struct playhead, playlist, text), .max = NAME_MAX_CHARS },
	{ FIELD(struct playhead, origin_us, integer), .min = -INSTANT_MAX_US,
		.max = INSTANT_MAX_US },
	{ FIELD(struct playhead, set_us, integer), .max = INSTANT_MAX_US },
	{ FIELD(struct playhead, frozen_us, integer), .max = INSTANT_MAX_US },
	{ FIELD(struct playhead, pins, list), .max = PINS_MAX,
		.element = ELEMENT(struct pin, object, .shape = &pin_shape, .required = true) },
	{ 0 },
};

const struct kind playhead_kind = {
	.noun = "playhead",
	.collection = "playheads",
	.internal = true,
	.shape =
		&(const struct shape){
			.noun = "a playhead", .size = sizeof(struct playhead), .fields = fields },
};
