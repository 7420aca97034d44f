#include "server/api/handlers.h"

bool handle_media_put(struct call *call)
{
	struct outcome outcome;

	return operation_put_media(
		       call->api->control, call->names[0], call->upload, &outcome, &call->err) &&
		reply_outcome(call, &outcome);
}
