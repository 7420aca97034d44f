/* Finds a request's route, and decodes the names and parameters in its URL. */
#pragma once

#include "server/api/call.h"

#define API_PREFIX "/api/v1"

/* NULL if no route has this method and path. */
const struct route *match_route(const char *method, const char *path);
/* The methods that the path does have, as an Allow header. Empty if there are none. */
void match_methods(const char *path, char *allowed, size_t size);
/* Fills the call's names and query from the URL. */
bool match_arguments(struct call *call);
