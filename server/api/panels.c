#include <string.h>

#include "server/api/handlers.h"

static json_t *documents_of(const struct wall *wall)
{
	return json_object_get(wall->resource.document, "panels");
}

static bool reply_panel(struct call *call, int status, const struct wall *wall, int64_t number)
{
	const struct panel *panel = wall_need_panel(wall, number, &call->err);

	return panel &&
		reply_json(call, status,
			json_incref(json_array_get(documents_of(wall), panel - wall->panels.at)));
}

static bool read_number(struct call *call, int64_t *number)
{
	return text_to_int(call->names[1], number) ||
		error_set(&call->err, ERROR_NOT_FOUND,
			"There is no panel \"%s\". Use a panel's number.", call->names[1]);
}

/* The whole wall was checked, but its other panels had passed before. */
static bool point_into_panel(struct call *call)
{
	struct error *err = &call->err;

	if (!error_point_from(err, "/panels") || !err->pointer[0])
		return false;
	return error_point(err, "%s", strchrnul(err->pointer + 1, '/'));
}

static bool change_panel(struct call *call, enum panel_change change)
{
	struct outcome outcome;
	int64_t number;

	if (!read_number(call, &number))
		return false;
	if (!operation_change_panel(call->api->control, call->names[0], number, change, call->body,
		    &outcome, &call->err))
		return point_into_panel(call);

	bool ok = change == PANEL_DELETE ? reply_nothing(call)
					 : reply_panel(call, outcome.created ? 201 : 200,
						   (const struct wall *)outcome.resource, number);

	resource_release(outcome.resource);
	return ok;
}

bool handle_panel_list(struct call *call)
{
	const struct wall *wall = show_need_wall(call->snapshot->show, call->names[0], &call->err);

	return wall && reply_list(call, json_incref(documents_of(wall)));
}

bool handle_panel_get(struct call *call)
{
	const struct wall *wall = show_need_wall(call->snapshot->show, call->names[0], &call->err);
	int64_t number;

	return wall && read_number(call, &number) && reply_panel(call, 200, wall, number);
}

bool handle_panel_put(struct call *call)
{
	return change_panel(call, PANEL_PUT);
}

bool handle_panel_patch(struct call *call)
{
	return change_panel(call, PANEL_PATCH);
}

bool handle_panel_delete(struct call *call)
{
	return change_panel(call, PANEL_DELETE);
}
