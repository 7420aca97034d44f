#include "server/control/accounts.h"

#include <string.h>

#include "server/api/handlers.h"

#define CHANGES_PAGE 100
#define CHANGES_PAGE_MAX 10000

void describe_account(const struct call *call, const struct resource *account, json_t *document)
{
	json_object_del(document, "hash");
}

bool handle_user_put(struct call *call)
{
	bool patching = strcmp(call->route->method, "PATCH") == 0;
	struct outcome outcome;

	return operation_put_user(call->api->control, call->names[0], call->body, patching,
		       &outcome, &call->err) &&
		reply_outcome(call, &outcome);
}

bool handle_token_put(struct call *call)
{
	char secret[SECRET_SIZE];
	struct outcome outcome;

	if (!operation_put_token(
		    call->api->control, call->names[0], call->body, secret, &outcome, &call->err))
		return false;
	if (outcome.created)
		call->extra = json_pack("{ss}", "token", secret);
	return reply_outcome(call, &outcome);
}

bool handle_change_list(struct call *call)
{
	int64_t after = INT64_MAX, limit = CHANGES_PAGE;

	if (!call_query_int(call, "after", 1, INT64_MAX, &after) ||
		!call_query_int(call, "limit", 1, CHANGES_PAGE_MAX, &limit))
		return false;

	json_t *items = control_history(call->api->control, after, (int)limit + 1, &call->err);

	if (!items)
		return false;

	bool more = json_array_remove(items, limit) == 0;

	return reply_json(call, 200,
		json_pack("{so sO?}", "items", items, "next",
			more ? json_object_get(json_array_get(items, limit - 1), "id") : NULL));
}
