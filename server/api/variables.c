#include "server/api/handlers.h"
#include "server/show/instant.h"
#include "server/show/variable.h"

/* A duration is stored as the instant that it leads to, so that a restart does not prolong it. */
bool handle_variable_put(struct call *call)
{
	struct resource *asked =
		resource_create(KIND_VARIABLE, call->names[0], call->body, &call->err);

	if (!asked)
		return false;

	int64_t duration_ms = ((const struct variable *)asked)->duration_ms;

	resource_release(asked);
	if (duration_ms) {
		json_object_del(call->body, "duration_ms");
		json_object_set_new(call->body, "expires",
			instant_json((clock_calendar_us() / US_PER_MS + duration_ms) * US_PER_MS));
	}
	return handle_put(call);
}
