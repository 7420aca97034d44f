#include "server/api/handlers.h"

/* For the kinds that have more to say than is stored. */
static void (*const describers[KIND_COUNT])(
	const struct call *call, const struct resource *resource, json_t *document) = {
	[KIND_NODE] = describe_node,
};

static json_t *describe(const struct call *call, const struct resource *resource)
{
	json_t *document = json_copy(resource->document);

	if (describers[resource->kind])
		describers[resource->kind](call, resource, document);
	return document;
}

bool reply_outcome(struct call *call, struct outcome *outcome)
{
	bool ok = reply_json(call, outcome->created ? 201 : 200, describe(call, outcome->resource));

	/* Last: the reply shares its values, and Jansson's own counts do not order their freeing.
	 */
	resource_release(outcome->resource);
	return ok;
}

bool handle_list(struct call *call)
{
	const struct show *show = call->lineup->show;
	json_t *items = json_array();

	for (size_t i = 0; i < show_count(show, call->route->kind); i++)
		json_array_append_new(items, describe(call, show_at(show, call->route->kind, i)));
	return reply_list(call, items);
}

bool handle_get(struct call *call)
{
	const struct resource *resource = call_subject(call);

	return resource && reply_json(call, 200, describe(call, resource));
}

bool handle_put(struct call *call)
{
	struct outcome outcome;

	return operation_put(call->api->control, call->route->kind, call->names[0], call->body,
		       &outcome, &call->err) &&
		reply_outcome(call, &outcome);
}

bool handle_patch(struct call *call)
{
	struct outcome outcome;

	return operation_patch(call->api->control, call->route->kind, call->names[0], call->body,
		       &outcome, &call->err) &&
		reply_outcome(call, &outcome);
}

bool handle_delete(struct call *call)
{
	enum kind_id kind = call->route->kind;

	if (operation_delete(call->api->control, kind, call->names[0], &call->err))
		return reply_nothing(call);
	if (call->err.code == ERROR_CONFLICT)
		call->problem = json_pack(
			"{so}", "users", show_users(call->lineup->show, kind, call->names[0]));
	return false;
}
