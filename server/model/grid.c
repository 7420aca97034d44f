#include "server/model/grid.h"

/* Columns and rows follow the same rules. */
struct axis {
	int count, panel_size, gap;
};

struct axis_names {
	const char *count, *panel_size, *gap, *size;
};

struct grid {
	struct axis across, down;
	LIST_OF(const char *) nodes;
};

static const struct axis_names across_names = { "columns", "panel_width", "gap_x", "width" };
static const struct axis_names down_names = { "rows", "panel_height", "gap_y", "height" };

static const struct field fields[] = {
	{ FIELD_AS("columns", struct grid, across.count, integer), .min = 1, .max = WALL_MAX_PANELS,
		.required = true },
	{ FIELD_AS("rows", struct grid, down.count, integer), .min = 1, .max = WALL_MAX_PANELS,
		.required = true },
	{ FIELD_AS("panel_width", struct grid, across.panel_size, integer), .min = 1,
		.max = IMAGE_MAX_SIDE, .never_null = true, .unit = "px" },
	{ FIELD_AS("panel_height", struct grid, down.panel_size, integer), .min = 1,
		.max = IMAGE_MAX_SIDE, .never_null = true, .unit = "px" },
	{ FIELD_AS("gap_x", struct grid, across.gap, integer), .max = IMAGE_MAX_SIDE,
		.unit = "px" },
	{ FIELD_AS("gap_y", struct grid, down.gap, integer), .max = IMAGE_MAX_SIDE, .unit = "px" },
	{ FIELD(struct grid, nodes, list), .max = WALL_MAX_PANELS,
		.element = ELEMENT(const char *, reference, .kind = KIND_NODE, .may_dangle = true),
		.help = "In reading order. Null leaves a panel without one." },
	{ 0 },
};

const struct shape grid_shape = { .name = "Grid",
	.noun = "a grid",
	.help = "Shorthand for panels, numbered in reading order. The wall keeps only the panels.",
	.use = SHAPE_REQUESTS,
	.size = sizeof(struct grid),
	.fields = fields };

static bool settle_size(
	const struct axis *axis, const struct axis_names *names, int *size, struct error *err)
{
	int span = axis->count * (axis->panel_size + axis->gap) - axis->gap;

	if (axis->panel_size) {
		if (*size && *size != span)
			return error_set(err, ERROR_INCOMPATIBLE,
				       "%s is %d, but the grid's %s and %s make it %d. Remove one or the "
				       "other.",
				       names->size, *size, names->count, names->panel_size, span) ||
				error_point(err, "/%s", names->size) ||
				error_add_text(err, "with", "grid");
		*size = span;
		return true;
	}
	if (!*size)
		return error_set(err, ERROR_MISSING, "%s is missing. Give it, or grid.%s.",
			       names->size, names->panel_size) ||
			error_point(err, "/%s", names->size);
	if (axis->gap)
		return error_set(err, ERROR_INCOMPATIBLE,
			       "grid.%s is %d, but gaps go with a panel size. Give grid.%s in place of "
			       "%s.",
			       names->gap, axis->gap, names->panel_size, names->size) ||
			error_point(err, "/grid/%s", names->gap) ||
			error_add_text(err, "with", names->size);
	return axis->count <= *size ||
		error_set(err, ERROR_OUT_OF_RANGE,
			"grid.%s is %d, but %s is only %d pixels. Use fewer.", names->count,
			axis->count, names->size, *size) ||
		error_point(err, "/grid/%s", names->count) || error_add_range(err, 1, *size);
}

/* With a panel size this divides exactly; without one there is no gap. */
static int start_of(const struct axis *axis, int size, int index)
{
	return (int)((int64_t)index * (size + axis->gap) / axis->count);
}

bool grid_expand(struct reader *reader, const struct grid *grid, struct wall *wall)
{
	size_t count = (size_t)grid->across.count * grid->down.count;

	if (count > WALL_MAX_PANELS)
		return error_set_at(reader->err, ERROR_WRONG_COUNT, "/grid",
			       "grid makes %zu panels. Use at most %d.", count, WALL_MAX_PANELS) ||
			error_add_range(reader->err, 1, WALL_MAX_PANELS);
	if (grid->nodes.count > count)
		return error_set_at(reader->err, ERROR_WRONG_COUNT, "/grid/nodes",
			       "grid.nodes has %zu names for %zu panels. Remove some, or add columns or "
			       "rows.",
			       grid->nodes.count, count) ||
			error_add_range(reader->err, 0, (double)count);
	if (!settle_size(&grid->across, &across_names, &wall->width, reader->err) ||
		!settle_size(&grid->down, &down_names, &wall->height, reader->err))
		return false;

	wall->panels.at = resource_alloc(reader->resource, count, sizeof(struct panel));
	wall->panels.count = count;
	for (int i = 0; i < (int)count; i++) {
		int column = i % grid->across.count, row = i / grid->across.count;
		struct rect *area = &wall->panels.at[i].area;

		area->x = start_of(&grid->across, wall->width, column);
		area->y = start_of(&grid->down, wall->height, row);
		area->width = start_of(&grid->across, wall->width, column + 1) - grid->across.gap -
			area->x;
		area->height =
			start_of(&grid->down, wall->height, row + 1) - grid->down.gap - area->y;
		wall->panels.at[i].calibration = CALIBRATION_PLAIN;
		if ((size_t)i < grid->nodes.count)
			wall->panels.at[i].node = grid->nodes.at[i];
	}
	return true;
}
