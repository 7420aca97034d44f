#include "server/api/handlers.h"

bool handle_variable_put(struct call *call)
{
	struct outcome outcome;

	return operation_put_variable(
		       call->api->control, call->names[0], call->body, &outcome, &call->err) &&
		reply_outcome(call, &outcome);
}
