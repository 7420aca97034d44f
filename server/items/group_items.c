#include "server/items/group_items.h"

#include "server/items/item.h"
#include "server/items/loop.h"

static const struct field zone_fields[] = {
	{ FIELD_AS("x", struct zone, area.x, integer), .max = IMAGE_MAX_SIDE, .unit = "px" },
	{ FIELD_AS("y", struct zone, area.y, integer), .max = IMAGE_MAX_SIDE, .unit = "px" },
	{ FIELD_AS("width", struct zone, area.width, integer), .min = 1, .max = IMAGE_MAX_SIDE,
		.unit = "px", .help = "Null reaches the edge." },
	{ FIELD_AS("height", struct zone, area.height, integer), .min = 1, .max = IMAGE_MAX_SIDE,
		.unit = "px", .help = "Null reaches the edge." },
	{ FIELD(struct zone, opacity, integer), .max = 100, .initial = "100", .unit = "%" },
	{ FIELD(struct zone, items, list), .max = LOOP_MAX_ITEMS, .required = true,
		.element = ELEMENT(struct item, object, .shape = &item_shape, .required = true) },
	{ FIELD(struct zone, shuffle, boolean), .help = "Plays each round in a new order." },
	{ FIELD(struct zone, transition, pointer), .shape = &transition_shape,
		.help = "For the items that have none." },
	{ 0 },
};

static const struct shape zone_shape = {
	.name = "Zone",
	.noun = "a zone",
	.size = sizeof(struct zone),
	.fields = zone_fields,
};

static const struct field zones_fields[] = {
	{ FIELD_AS("zones", struct item, zones.list, list), .min = 1, .max = ZONES_MAX,
		.required = true,
		.element = ELEMENT(struct zone, object, .shape = &zone_shape, .required = true) },
	{ 0 },
};

static const struct field nested_fields[] = {
	{ FIELD(struct item, playlist, reference), .kind = KIND_PLAYLIST, .required = true },
	{ 0 },
};

const struct shape zones_item_shape = {
	.name = "ZonesItem",
	.noun = "a zones item",
	.fields = zones_fields,
};

const struct shape playlist_item_shape = {
	.name = "PlaylistItem",
	.noun = "a playlist item",
	.fields = nested_fields,
};
