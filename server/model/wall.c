#include "server/model/wall.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "server/model/grid.h"
#include "server/resource/show.h"

static const struct field panel_fields[] = {
	{ FIELD(struct panel, number, integer), .min = 1, .max = 9999, .never_null = true,
		.help = "Its place in the list unless given." },
	{ FIELD(struct panel, node, reference), .kind = KIND_NODE, .may_dangle = true,
		.help = "It need not have joined yet." },
	{ FIELD_AS("x", struct panel, area.x, integer), .max = IMAGE_MAX_SIDE, .unit = "px" },
	{ FIELD_AS("y", struct panel, area.y, integer), .max = IMAGE_MAX_SIDE, .unit = "px" },
	{ FIELD_AS("width", struct panel, area.width, integer), .min = 1, .max = IMAGE_MAX_SIDE,
		.required = true, .unit = "px" },
	{ FIELD_AS("height", struct panel, area.height, integer), .min = 1, .max = IMAGE_MAX_SIDE,
		.required = true, .unit = "px" },
	{ FIELD(struct panel, rotation, integer), .max = 270, .unit = "°", .help = "Clockwise." },
	{ FIELD(struct panel, flip_x, boolean), .help = "Mirrors left to right, after the turn." },
	{ FIELD(struct panel, flip_y, boolean), .help = "Mirrors top to bottom, after the turn." },
	{ FIELD_AS("brightness", struct panel, calibration.brightness, integer), .max = 100,
		.initial = "100", .unit = "%", .help = "Of the wall's light." },
	{ FIELD_AS("gamma", struct panel, calibration.gamma, number), .min = 1, .max = 4,
		.initial = "2.2", .help = "More is darker in the midtones." },
	{ FIELD_AS("gain", struct panel, calibration.gain, object), .shape = &gain_shape,
		.initial = "{}" },
	{ FIELD_AS("full_white_amps", struct panel, calibration.full_white_amps, number),
		.min = 0.001, .max = 10000, .unit = "A",
		.help = "What the board draws with every LED on. Null goes by the kind of board." },
	{ 0 },
};

static bool finish_panel(struct reader *reader, void *object)
{
	const struct panel *panel = object;

	return panel->rotation % 90 == 0 ||
		reader_fail(reader, ERROR_NOT_A_CHOICE, "/rotation",
			"%s.rotation is %d. Use 0, 90, 180 or 270.", reader->path,
			panel->rotation) ||
		error_add_json(reader->err, "choices", "[0,90,180,270]");
}

static const struct shape panel_shape = {
	.name = "Panel",
	.noun = "a panel",
	.help = "A rectangle of the canvas, shown by one node.",
	.size = sizeof(struct panel),
	.fields = panel_fields,
	.finish = finish_panel,
};

static const char *const modes[] = { "tiled", "clone", NULL };
static const char *const fallbacks[] = { "hold", "dark", "standby", NULL };

static const struct field wall_fields[] = {
	{ FIELD(struct wall, width, integer), .min = 1, .max = IMAGE_MAX_SIDE, .never_null = true,
		.unit = "px" },
	{ FIELD(struct wall, height, integer), .min = 1, .max = IMAGE_MAX_SIDE, .never_null = true,
		.unit = "px" },
	{ FIELD(struct wall, fps, integer), .min = 1, .max = 240, .initial = "30", .unit = "fps" },
	{ FIELD(struct wall, timezone, text), .min = 1, .max = 64, .initial = "UTC",
		.help = "An IANA name." },
	{ FIELD(struct wall, latitude, optional),
		.element = ELEMENT(double, number, .min = -90, .max = 90), .unit = "°",
		.help = "North." },
	{ FIELD(struct wall, longitude, optional),
		.element = ELEMENT(double, number, .min = -180, .max = 180), .unit = "°",
		.help = "East." },
	{ FIELD(struct wall, default_playlist, reference), .kind = KIND_PLAYLIST,
		.help = "What plays when no schedule says otherwise." },
	{ FIELD(struct wall, brightness, integer), .max = 100, .initial = "100", .unit = "%" },
	{ FIELD(struct wall, budget_amps, number), .min = 0.01, .max = 100000, .unit = "A",
		.help = "The most current that the LEDs may draw." },
	{ FIELD(struct wall, frozen, boolean), .help = "Holds the picture." },
	{ FIELD(struct wall, blackout, boolean), .help = "Keeps the boards dark, but for alerts." },
	{ FIELD(struct wall, mode, choice), .choices = modes,
		.help = "In `clone`, every panel shows the whole canvas." },
	{ FIELD(struct wall, on_lost, choice), .choices = fallbacks,
		.help = "What its nodes do with no server. `standby` needs a `standby_playlist`." },
	{ FIELD(struct wall, standby_playlist, reference), .kind = KIND_PLAYLIST },
	{ FIELD(struct wall, grid, pointer), .shape = &grid_shape, .never_null = true },
	{ FIELD(struct wall, panels, list), .max = WALL_MAX_PANELS,
		.element = ELEMENT(struct panel, object, .shape = &panel_shape, .required = true) },
	{ 0 },
};

/* A side that is not given reaches the farthest panel. */
static bool settle_size(struct wall *wall, struct error *err)
{
	int right = 0, bottom = 0;

	for (size_t i = 0; i < wall->panels.count; i++) {
		right = MAX(right, wall->panels.at[i].area.x + wall->panels.at[i].area.width);
		bottom = MAX(bottom, wall->panels.at[i].area.y + wall->panels.at[i].area.height);
	}
	wall->width = wall->width ? wall->width : right;
	wall->height = wall->height ? wall->height : bottom;
	if (!wall->width || !wall->height)
		return error_set_at(err, ERROR_MISSING, wall->width ? "/height" : "/width",
			"%s is missing. Give it, a grid or panels.",
			wall->width ? "height" : "width");
	return image_size_ok(wall->width, wall->height) ||
		error_set_at(err, ERROR_INCOMPATIBLE, "/width",
			"width and height make a %dx%d canvas. Keep it to %d a side and %d pixels.",
			wall->width, wall->height, IMAGE_MAX_SIDE, IMAGE_MAX_PIXELS) ||
		error_add_text(err, "with", "height");
}

/* Only its reference knows where a node was written, since grids expand and panels are sorted. */
static bool point_at_node(const struct wall *wall, const char *node, struct error *err)
{
	for (size_t i = wall->resource.references.count; i-- > 0;) {
		const struct reference *reference = &wall->resource.references.at[i];

		if (reference->kind == KIND_NODE && strcmp(reference->name, node) == 0)
			return error_point_path(err, reference->path, "");
	}
	return false;
}

static bool check_panel(const struct wall *wall, size_t index, struct error *err)
{
	const struct panel *panel = &wall->panels.at[index];
	struct rect area = panel->area;

	if (area.x + area.width > wall->width || area.y + area.height > wall->height)
		return error_set(err, ERROR_OFF_CANVAS,
			       "panels[%zu] (number %d) is off the %dx%d canvas: x is %d, y %d, width %d "
			       "and height %d. Move it in, or enlarge the wall.",
			       index, panel->number, wall->width, wall->height, area.x, area.y,
			       area.width, area.height) ||
			error_point(err, "/panels/%zu", index) ||
			error_add_number(err, "width", wall->width) ||
			error_add_number(err, "height", wall->height);
	for (const struct panel *other = wall->panels.at; other < panel; other++) {
		if (other->number == panel->number)
			return error_set(err, ERROR_DUPLICATE,
				       "panels[%zu].number is %d, like another panel's. Give each its "
				       "own.",
				       index, panel->number) ||
				error_point(err, "/panels/%zu/number", index);
		if (other->node && panel->node && strcmp(other->node, panel->node) == 0)
			return error_set(err, ERROR_DUPLICATE,
				       "Panels %d and %d both name the node \"%s\". Give each its own.",
				       other->number, panel->number, panel->node) ||
				point_at_node(wall, panel->node, err);
	}
	return true;
}

static int by_number(const void *a, const void *b)
{
	return ((const struct panel *)a)->number - ((const struct panel *)b)->number;
}

static bool finish_wall(struct reader *reader, void *object)
{
	struct wall *wall = object;

	if (!wall->latitude != !wall->longitude)
		return error_set_at(reader->err, ERROR_MISSING,
			wall->latitude ? "/longitude" : "/latitude",
			"%s is missing. Give both latitude and longitude, or neither.",
			wall->latitude ? "longitude" : "latitude");
	if (wall->on_lost == ON_LOST_STANDBY && !wall->standby_playlist)
		return error_set_at(reader->err, ERROR_MISSING, "/standby_playlist",
			"standby_playlist is missing. Name the playlist to play with no server, or "
			"set on_lost to hold or dark.");
	if (wall->grid && wall->panels.count > 0)
		return error_set_at(reader->err, ERROR_INCOMPATIBLE, "/grid",
			       "grid and panels are both given. A grid is shorthand for panels; keep "
			       "one.") ||
			error_add_text(reader->err, "with", "panels");
	if (wall->grid && !grid_expand(reader, wall->grid, wall))
		return false;
	wall->grid = NULL;
	if (!settle_size(wall, reader->err))
		return false;

	for (size_t i = 0; i < wall->panels.count; i++) {
		if (!wall->panels.at[i].number)
			wall->panels.at[i].number = (int)i + 1;
		if (!check_panel(wall, i, reader->err))
			return false;
	}
	if (wall->panels.count > 1)
		qsort(wall->panels.at, wall->panels.count, sizeof(struct panel), by_number);
	return true;
}

/* `ours` is a set of the names of the wall's nodes. */
static bool check_apart(
	const struct wall *wall, const struct wall *other, const json_t *ours, struct error *err)
{
	for (size_t i = 0; i < other->panels.count; i++) {
		const struct panel *taken = &other->panels.at[i];

		if (taken->node && json_object_get(ours, taken->node))
			return error_set(err, ERROR_CONFLICT,
				       "The node \"%s\" already shows panel %d of wall \"%s\". "
				       "Remove it from there first.",
				       taken->node, taken->number, other->resource.name) ||
				point_at_node(wall, taken->node, err);
	}
	return true;
}

static bool check_nodes_are_free(
	const struct resource *resource, const struct show *show, struct error *err)
{
	const struct wall *wall = (const struct wall *)resource;
	json_t *ours = json_object();
	bool ok = true;

	for (size_t i = 0; i < wall->panels.count; i++)
		if (wall->panels.at[i].node)
			json_object_set_new(ours, wall->panels.at[i].node, json_true());
	for (size_t i = 0; ok && i < show_count(show, KIND_WALL); i++)
		ok = show_wall_at(show, i) == wall ||
			check_apart(wall, show_wall_at(show, i), ours, err);
	json_decref(ours);
	return ok;
}

static bool check_wall(const struct resource *resource, const struct show *show, struct error *err)
{
	/* Its schedules may need its coordinates. */
	for (size_t i = 0; i < show_count(show, KIND_SCHEDULE); i++)
		if (!kinds[KIND_SCHEDULE]->check(show_at(show, KIND_SCHEDULE, i), show, err))
			return false;
	return check_nodes_are_free(resource, show, err);
}

/* A grid in a patch replaces the panels, and any side that its panel size decides. */
static void make_way(json_t *document, const json_t *patch)
{
	const json_t *grid = json_object_get(patch, "grid");

	if (json_is_object(grid))
		json_object_del(document, "panels");
	if (json_is_number(json_object_get(grid, "panel_width")))
		json_object_del(document, "width");
	if (json_is_number(json_object_get(grid, "panel_height")))
		json_object_del(document, "height");
}

const struct kind wall_kind = {
	.noun = "wall",
	.collection = "walls",
	.shape = &(const struct shape){ .name = "Wall",
		.noun = "a wall",
		.size = sizeof(struct wall),
		.fields = wall_fields,
		.finish = finish_wall },
	.check = check_wall,
	.make_way = make_way,
	.inherit = calibration_inherit,
};

struct rect wall_panel_area(const struct wall *wall, const struct panel *panel)
{
	return wall->mode == WALL_CLONE ? (struct rect){ 0, 0, wall->width, wall->height }
					: panel->area;
}

const struct panel *wall_panel_numbered(const struct wall *wall, int64_t number)
{
	for (size_t i = 0; i < wall->panels.count; i++)
		if (wall->panels.at[i].number == number)
			return &wall->panels.at[i];
	return NULL;
}

const struct panel *wall_need_panel(const struct wall *wall, int64_t number, struct error *err)
{
	const struct panel *panel = wall_panel_numbered(wall, number);

	if (!panel)
		error_format(err, ERROR_NOT_FOUND,
			"The wall \"%s\" has no panel %" PRId64
			". GET its panels to see their numbers.",
			wall->resource.name, number);
	return panel;
}
