/* Raising and dismissing alerts. operation_delete() dismisses one by its name. */
#pragma once

#include "server/control/operations.h"

/*
 * Either name may be NULL, which leaves it to the request. An alert with no wall is for all of
 * them, and one with no name gets a new one.
 */
bool operation_alert(struct control *control, const char *wall, const char *name, json_t *request,
	struct outcome *outcome, struct error *err);
/* Dismisses every alert from one wall, or from all if `wall` is NULL. */
bool operation_dismiss_alerts(struct control *control, const char *wall, struct error *err);
