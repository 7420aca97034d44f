#include "server/items/transition.h"

static const char *const types[] = { "cut", "fade", "wipe", "slide", NULL };
static const char *const directions[] = { "left", "right", "up", "down", NULL };

static const struct field fields[] = {
	{ FIELD(struct transition, type, choice), .choices = types, .required = true },
	{ FIELD(struct transition, duration_ms, integer), .min = 1, .max = 60000,
		.initial = "500" },
	{ FIELD(struct transition, direction, choice), .choices = directions, .initial = "left" },
	{ 0 },
};

const struct shape transition_shape = {
	.noun = "a transition",
	.size = sizeof(struct transition),
	.fields = fields,
};
