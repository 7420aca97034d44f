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

static const char *const type_names[ITEM_TYPE_COUNT + 1] = {
	[ITEM_TEXT] = "text",
	[ITEM_MEDIA] = "media",
	[ITEM_COLOR] = "color",
	[ITEM_CLOCK] = "clock",
	[ITEM_COUNTDOWN] = "countdown",
	[ITEM_BITMAP] = "bitmap",
	[ITEM_PATTERN] = "pattern",
	[ITEM_ZONES] = "zones",
	[ITEM_PLAYLIST] = "playlist",
};

static const struct shape type_shapes[ITEM_TYPE_COUNT] = {
	[ITEM_TEXT] = { .noun = "a text item", .fields = text_fields, .finish = text_item_finish },
	[ITEM_MEDIA] = { .noun = "a media item", .fields = media_fields },
	[ITEM_COLOR] = { .noun = "a color item", .fields = color_fields },
	[ITEM_CLOCK] = { .noun = "a clock item", .fields = clock_fields, .finish = clock_finish },
	[ITEM_COUNTDOWN] = { .noun = "a countdown item",
		.fields = countdown_fields,
		.finish = countdown_finish },
	[ITEM_BITMAP] = { .noun = "a bitmap item",
		.fields = bitmap_fields,
		.finish = bitmap_finish },
	[ITEM_PATTERN] = { .noun = "a pattern item", .fields = pattern_fields },
	[ITEM_ZONES] = { .noun = "a zones item", .fields = zones_fields },
	[ITEM_PLAYLIST] = { .noun = "a playlist item", .fields = nested_fields },
};

static const struct shape *shape_of_type(const void *item)
{
	return &type_shapes[((const struct item *)item)->type];
}

static const struct field item_fields[] = {
	{ FIELD(struct item, type, choice), .choices = type_names, .required = true },
	{ FIELD(struct item, duration_ms, integer), .min = 1, .max = ITEM_MAX_MS },
	{ FIELD(struct item, transition, pointer), .shape = &transition_shape },
	{ 0 },
};

const struct shape item_shape = {
	.noun = "an item",
	.size = sizeof(struct item),
	.fields = item_fields,
	.variant = shape_of_type,
};
