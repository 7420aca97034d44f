#include "server/items/item.h"

#include "server/resource/resource.h"

static const char *const fits[] = { "contain", "cover", "stretch", NULL };

static const struct field media_fields[] = {
	{ FIELD_AS("media", struct item, media.media, reference), .kind = KIND_MEDIA,
		.required = true },
	{ FIELD_AS("fit", struct item, media.fit, choice), .choices = fits, .initial = "contain" },
	{ 0 },
};

static const struct field color_fields[] = {
	{ FIELD(struct item, color, color), .required = true },
	{ 0 },
};

const struct shape media_item_shape = {
	.name = "MediaItem",
	.noun = "a media item",
	.fields = media_fields,
};

const struct shape color_item_shape = {
	.name = "ColorItem",
	.noun = "a color item",
	.fields = color_fields,
};

#define NAME_OF(id, name) #name,
#define SHAPE_OF(id, name) &name##_item_shape,
static const char *const type_names[] = { ITEM_TYPES(NAME_OF) NULL };
static const struct shape *const type_shapes[] = { ITEM_TYPES(SHAPE_OF) };

static const struct shape *shape_of_type(const void *item)
{
	return type_shapes[((const struct item *)item)->type];
}

static const struct field item_fields[] = {
	{ FIELD(struct item, type, choice), .choices = type_names, .required = true },
	{ FIELD(struct item, duration_ms, integer), .min = 1, .max = ITEM_MAX_MS, .unit = "ms",
		.help = "Null is its natural length." },
	{ FIELD(struct item, transition, pointer), .shape = &transition_shape },
	{ 0 },
};

const struct shape item_shape = {
	.name = "Item",
	.noun = "an item",
	.size = sizeof(struct item),
	.fields = item_fields,
	.variant = shape_of_type,
	.tag = "type",
};
