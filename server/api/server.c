#include "server/api/handlers.h"

bool handle_health(struct call *call)
{
	return reply_json(
		call, 200, json_pack("{ss ss}", "status", "ok", "version", LAMPWALL_VERSION));
}
