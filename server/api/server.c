#include <stdlib.h>

#include "server/api/handlers.h"
#include "server/http/assets.h"

bool handle_health(struct call *call)
{
	return reply_json(
		call, 200, json_pack("{ss ss}", "status", "ok", "version", LAMPWALL_VERSION));
}

bool handle_description(struct call *call)
{
	exchange_respond(call->exchange, 200, "application/json", api_description);
	return true;
}

bool handle_join(struct call *call)
{
	struct keys keys = keyring_keys(call->api->home->keyring);
	char *key = join_key_text(&keys.join);
	json_t *join = json_pack("{ss ss}", "link", link_endpoint(call->api->link), "key", key);

	free(key);
	return reply_json(call, 200, join);
}

bool handle_join_rotate(struct call *call)
{
	return control_rotate_join_key(call->api->control, &call->err) && handle_join(call);
}
