#include "server/api/handlers.h"

/* For the kinds that have more to say than is stored. */
static void (*const describers[KIND_COUNT])(
	const struct call *call, const struct resource *resource, json_t *document) = {
	[KIND_NODE] = describe_node,
	[KIND_INPUT] = describe_input,
	[KIND_USER] = describe_account,
	[KIND_TOKEN] = describe_account,
};

static json_t *describe(const struct call *call, const struct resource *resource)
{
	json_t *document = json_copy(resource->document);

	if (describers[resource->kind])
		describers[resource->kind](call, resource, document);
	return document;
}

static bool reply_resource(struct call *call, int status, const struct resource *resource)
{
	char tag[RESOURCE_TAG_SIZE];

	reply_json(call, status, describe(call, resource));
	exchange_add_header(call->exchange, "ETag", resource_tag(resource, tag));
	return true;
}

bool reply_outcome(struct call *call, struct outcome *outcome)
{
	reply_resource(call, outcome->created ? 201 : 200, outcome->resource);
	/* Last, since the reply shares the resource's values. */
	resource_release(outcome->resource);
	return true;
}

json_t *describe_all(const struct call *call, enum kind_id kind)
{
	json_t *items = json_array();

	for (size_t i = 0; i < show_count(call->snapshot->show, kind); i++)
		json_array_append_new(
			items, describe(call, show_at(call->snapshot->show, kind, i)));
	return items;
}

bool handle_list(struct call *call)
{
	return reply_list(call, describe_all(call, call->route->kind));
}

bool handle_get(struct call *call)
{
	const struct resource *resource = call_subject(call);

	return resource && reply_resource(call, 200, resource);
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
		call->extra = json_pack(
			"{so}", "users", show_users(call->snapshot->show, kind, call->names[0]));
	return false;
}
