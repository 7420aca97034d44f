#include "server/api/handlers.h"

static json_t *text_or_null(const char *text)
{
	return text[0] ? json_string(text) : json_null();
}

/* Null unless the node has a loop to play. It is ready once it matches every edit so far. */
static json_t *describe_standby(const struct call *call, const struct node *node,
	const struct wall *wall, const struct node_status *status)
{
	const struct fallback_plan *plan = &status->plan;
	const struct fallback *fallback = &plan->fallback;

	if (!wall || wall->on_lost != ON_LOST_STANDBY || !node->takes_pixels || node->revoked)
		return json_null();
	return json_pack("{sb sI sI sb}", "ready",
		plan->generation >= call->snapshot->generation && fallback->loop_id &&
			fallback->loop_id == status->heartbeat.loop_id,
		"duration_ms", (json_int_t)(fallback->loop_us / US_PER_MS), "bytes",
		(json_int_t)fallback->loop_bytes, "cut", plan->cut);
}

void describe_node(const struct call *call, const struct resource *node, json_t *document)
{
	struct node_status status = link_status(call->api->link, node->name);
	const struct heartbeat *beat = &status.heartbeat;
	struct node_place place = node_map_find(call->snapshot->nodes, node->name);
	const struct wall *wall = place.wall;
	const struct {
		const char *name;
		json_t *value;
	} fields[] = {
		{ "online", json_boolean(status.online) },
		{ "address", text_or_null(status.address) },
		{ "wall", wall ? json_string(wall->resource.name) : json_null() },
		{ "panel", wall ? json_integer(place.panel->number) : json_null() },
		{ "frames_shown", json_integer(beat->frames_shown) },
		{ "frames_late", json_integer(beat->frames_late) },
		{ "frames_dropped", json_integer(beat->frames_dropped) },
		{ "tiles_sent", json_integer(status.tiles_sent) },
		{ "bytes_sent", json_integer(status.bytes_sent) },
		{ "round_trip_ms", json_real((double)beat->round_trip_ns / 1e6) },
		{ "clock_error_ms", json_real((double)beat->clock_error_ns / 1e6) },
		{ "clock_drift_ppm", json_real((double)beat->clock_drift_ppb / 1e3) },
		{ "refresh_hz", json_real((double)beat->refresh_millihertz / 1e3) },
		{ "longest_line_us", json_real((double)beat->longest_line_ns / 1e3) },
		{ "ghost_ns", json_integer(beat->ghost_ns) },
		{ "standby", describe_standby(call, (const struct node *)node, wall, &status) },
		{ "warning", text_or_null(beat->warning) },
	};

	for (size_t i = 0; i < ARRAY_LEN(fields); i++)
		json_object_set_new(document, fields[i].name, fields[i].value);
}

bool handle_node_picture(struct call *call)
{
	struct picture_request request = { .node = call->names[0] };

	if (!call_subject(call))
		return false;
	link_fetch_pictures(call->api->link, &request, 1);
	if (request.image)
		return reply_png(call, request.image);
	return error_set(&call->err, ERROR_UNAVAILABLE,
		"The node \"%s\" %s. Check that it is running and can reach the server.",
		request.node,
		link_status(call->api->link, request.node).online ? "sent no picture"
								  : "is offline");
}

/* With the join key that it has, the node could come back under a new key pair. */
bool handle_node_revoke(struct call *call)
{
	json_t *patch = json_pack("{sb}", "revoked", true);
	struct outcome outcome;
	bool ok = operation_patch(
		call->api->control, KIND_NODE, call->names[0], patch, &outcome, &call->err);

	json_decref(patch);
	if (!ok)
		return false;
	if (control_rotate_join_key(call->api->control, &call->err))
		return reply_outcome(call, &outcome);
	resource_release(outcome.resource);
	return error_prefix(&call->err, "The node is revoked, but the old join key still works. ");
}
