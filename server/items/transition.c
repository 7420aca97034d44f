#include "server/items/transition.h"

static const char *const types[] = { "cut", "fade", "wipe", "slide", NULL };
static const char *const directions[] = { "left", "right", "up", "down", NULL };

static const struct field fields[] = {
	{ FIELD(struct transition, type, choice), .choices = types, .required = true },
	{ FIELD(struct transition, duration_ms, integer), .min = 1, .max = 60000, .initial = "500",
		.unit = "ms", .help = "Part of the new item's time." },
	{ FIELD(struct transition, direction, choice), .choices = directions, .initial = "left",
		.help = "The way a wipe or a slide moves." },
	{ 0 },
};

const struct shape transition_shape = {
	.name = "Transition",
	.noun = "a transition",
	.size = sizeof(struct transition),
	.fields = fields,
};
