#include "server/items/group_items.h"

#include "server/items/item.h"
#include "server/items/loop.h"

static const struct field pane_fields[] = {
	{ FIELD_AS("x", struct pane, area.x, integer), .max = IMAGE_MAX_SIDE },
	{ FIELD_AS("y", struct pane, area.y, integer), .max = IMAGE_MAX_SIDE },
	{ FIELD_AS("width", struct pane, area.width, integer), .min = 1, .max = IMAGE_MAX_SIDE },
	{ FIELD_AS("height", struct pane, area.height, integer), .min = 1, .max = IMAGE_MAX_SIDE },
	{ FIELD(struct pane, opacity, integer), .max = 100, .initial = "100" },
	{ FIELD(struct pane, items, list), .max = LOOP_MAX_ITEMS, .required = true,
		.element = ELEMENT(struct item, object, .shape = &item_shape, .required = true) },
	{ FIELD(struct pane, shuffle, boolean) },
	{ FIELD(struct pane, transition, pointer), .shape = &transition_shape },
	{ 0 },
};

static const struct shape pane_shape = {
	.noun = "a zone",
	.size = sizeof(struct pane),
	.fields = pane_fields,
};

const struct field zones_fields[] = {
	{ FIELD_AS("zones", struct item, zones.panes, list), .min = 1, .max = ZONES_MAX,
		.required = true,
		.element = ELEMENT(struct pane, object, .shape = &pane_shape, .required = true) },
	{ 0 },
};

const struct field nested_fields[] = {
	{ FIELD(struct item, playlist, reference), .kind = KIND_PLAYLIST, .required = true },
	{ 0 },
};
