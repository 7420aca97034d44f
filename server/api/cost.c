#include "server/api/cost.h"

#include <inttypes.h>
#include <string.h>

#include "server/api/handlers.h"

#define MIB (INT64_C(1) << 20)
#define MEGAPIXEL (INT64_C(1) << 20)

static const int64_t body_limits[] = {
	[BODY_NONE] = COST_FREE_BYTES,
	[BODY_JSON] = 4 * MIB,
	[BODY_BYTES] = 4 * MIB,
	[BODY_FILE] = 4096 * MIB,
	[BODY_FRAMES] = INT64_MAX,
	[BODY_ARCHIVE] = 1048576 * MIB,
};

bool cost_check_size(struct call *call, int64_t size)
{
	static const char *const units[] = { "KiB", "MiB", "GiB", "TiB" };
	const struct route *route = call->route;
	int64_t limit = route->access == ACCESS_PUBLIC ? COST_FREE_BYTES : body_limits[route->body];
	size_t unit = 0;

	if (size <= limit)
		return true;
	for (limit >>= 10; limit >= 1024; limit >>= 10)
		unit++;
	return error_set(&call->err, ERROR_TOO_LARGE,
		"The body is over this call's limit of %" PRId64 " %s. Send less.", limit,
		units[unit]);
}

static int64_t side_of(const struct call *call, const char *name)
{
	const char *text = call_query(call, name);
	int64_t side;

	return text && text_to_int(text, &side) ? CLAMP(side, 0, IMAGE_MAX_SIDE) : 0;
}

struct cost cost_of_exchange(const struct call *call)
{
	const struct route *route = call->route;

	if (route->body == BODY_FRAMES)
		return (struct cost){ LANE_FRAMES,
			1 + side_of(call, "width") * side_of(call, "height") / MEGAPIXEL };
	if (route->handler == handle_events)
		return (struct cost){ LANE_EVENTS, 1 };
	return (struct cost){ LANE_BACKUPS,
		route->handler == handle_backup || route->body == BODY_ARCHIVE };
}

static struct cost cost_of_picture(const struct call *call)
{
	const struct snapshot *snapshot = control_snapshot(call->api->control);
	const struct wall *wall = show_find_wall(snapshot->show,
		call->route->kind == KIND_WALL ? call->names[0] : call_query(call, "wall"));
	int64_t pixels = wall ? (int64_t)wall->width * wall->height : 0;

	snapshot_release(snapshot);
	return (struct cost){ LANE_PICTURES, 1 + pixels / (2 * MEGAPIXEL) };
}

struct cost cost_of_handler(const struct call *call, int64_t body_size)
{
	const struct route *route = call->route;
	bool reads = strcmp(route->method, "GET") == 0;

	/* A health check must not queue, and a node's board picture only waits for the node. */
	if (route->access == ACCESS_PUBLIC || route->handler == handle_node_picture)
		return (struct cost){ 0 };
	if (call->upload)
		return (struct cost){ LANE_UPLOADS, 1 };
	/* JSON takes many times its size once it is parsed, and a password takes 19 MiB to hash. */
	if (body_size > COST_FREE_BYTES || (route->kind == KIND_USER && !reads))
		return (struct cost){ LANE_LARGE_EDITS, 1 };
	if (strstr(route->path, ".png"))
		return cost_of_picture(call);
	return (struct cost){ LANE_READS, reads };
}
