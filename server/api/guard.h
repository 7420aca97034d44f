/* Finds out who is calling, and whether they may. */
#pragma once

#include "server/api/call.h"

/* Fills call->identity from a token or a session's cookie, and checks it against the route. */
bool guard_admit(struct call *call);
/* The least role that may use a route which is not public. */
enum role guard_role(const struct route *route);

/* Refuses a request that a page of another site could have made. */
bool guard_check_origin(struct call *call);

/* NULL if the request has none. */
const char *guard_cookie(const struct call *call);
/* Adds the cookie to the reply already given. An empty one removes it. */
void guard_set_cookie(struct call *call, const char *cookie);
