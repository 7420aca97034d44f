#include "server/model/alert.h"

#include <string.h>

#include "server/resource/show.h"

#define ALERT_MAX_MS (7 * 24 * 3600 * 1000)
/* The fewest rows on which every script is legible. */
#define BAND_MIN_ROWS 16

static const char *const positions[] = { "full", "top", "middle", "bottom", NULL };

static const struct field fields[] = {
	{ FIELD(struct alert, wall, reference), .kind = KIND_WALL, .help = "Null is every wall." },
	{ FIELD(struct alert, item, pointer), .shape = &item_shape, .never_null = true },
	{ FIELD(struct alert, playlist, reference), .kind = KIND_PLAYLIST,
		.help = "Loops in place of an item." },
	{ FIELD(struct alert, duration_ms, integer), .min = 1, .max = ALERT_MAX_MS, .unit = "ms",
		.help = "Null is until dismissed." },
	{ FIELD(struct alert, priority, integer), .min = -1000, .max = 1000,
		.help = "The highest shows." },
	{ FIELD(struct alert, replace, boolean),
		.help = "Dismisses those of the same or a lower priority." },
	{ FIELD(struct alert, position, choice), .choices = positions },
	{ FIELD(struct alert, height, integer), .min = 1, .max = IMAGE_MAX_SIDE, .unit = "px",
		.help = "Of a band." },
	{ FIELD(struct alert, brightness, integer), .min = 1, .max = 100, .unit = "%",
		.help = "Of the whole wall while the alert shows." },
	{ 0 },
};

static bool finish(struct reader *reader, void *object)
{
	const struct alert *alert = object;

	if (!alert->item && !alert->playlist)
		return error_set_at(reader->err, ERROR_MISSING, "/text",
			"text is missing. Add it, or give the alert an item or a playlist.");
	if (alert->item && alert->playlist)
		return error_set_at(reader->err, ERROR_INCOMPATIBLE, "/playlist",
			       "playlist is \"%s\", but the alert also has text or an item. Remove one.",
			       alert->playlist) ||
			error_add_text(reader->err, "with", "item");
	return !alert->height || alert->position != ALERT_FULL ||
		error_set_at(reader->err, ERROR_INCOMPATIBLE, "/height",
			"height is %d, but only a band has one. Remove it, or set position to top, "
			"middle or bottom.",
			alert->height) ||
		error_add_text(reader->err, "with", "position");
}

static bool admit(const struct resource *resource, const struct show *show, struct error *err)
{
	return show_count(show, KIND_WALL) > 0 ||
		error_set(err, ERROR_CONFLICT, "There is no wall to alert. Add one first.");
}

static bool check(const struct resource *resource, const struct show *show, struct error *err)
{
	return show_count(show, KIND_ALERT) <= ALERTS_MAX ||
		error_set(err, ERROR_CONFLICT,
			"%d alerts are showing or waiting, which is the limit. Dismiss some first.",
			ALERTS_MAX);
}

const struct kind alert_kind = {
	.noun = "alert",
	.collection = "alerts",
	.shape = &(const struct shape){ .name = "Alert",
		.noun = "an alert",
		.size = sizeof(struct alert),
		.fields = fields,
		.finish = finish },
	.check = check,
	.admit = admit,
};

static bool is_own_field(const char *key)
{
	for (const struct field *field = fields; field->name; field++)
		if (strcmp(field->name, key) == 0)
			return true;
	return strcmp(key, "name") == 0;
}

static json_t *gather_item(json_t *request)
{
	json_t *item = json_pack("{ss}", "type", "text");
	json_t *document = json_pack("{so}", "item", item), *value;
	const char *key;

	json_object_foreach(request, key, value)
		json_object_set(is_own_field(key) ? document : item, key, value);
	return document;
}

bool alert_is_flat(const json_t *request)
{
	return !json_object_get(request, "item") &&
		(!json_object_get(request, "playlist") || json_object_get(request, "text") ||
			json_object_get(request, "type"));
}

struct resource *alert_create(const char *name, json_t *request, struct error *err)
{
	if (!alert_is_flat(request))
		return resource_create(KIND_ALERT, name, request, err);

	json_t *document = gather_item(request);
	struct resource *alert = resource_create(KIND_ALERT, name, document, err);

	json_decref(document);
	if (!alert)
		error_unwrap(err, "item");
	return alert;
}

struct rect alert_area(const struct alert *alert, int width, int height)
{
	int rows = MIN(height, alert->height ? alert->height : MAX(BAND_MIN_ROWS, height / 4));

	switch (alert->position) {
	case ALERT_TOP:
		return (struct rect){ 0, 0, width, rows };
	case ALERT_MIDDLE:
		return (struct rect){ 0, (height - rows) / 2, width, rows };
	case ALERT_BOTTOM:
		return (struct rect){ 0, height - rows, width, rows };
	default:
		return (struct rect){ 0, 0, width, height };
	}
}
