/* CORS: which other origins' pages may call the API. They use tokens, and never the cookie. */
#pragma once

#include "proto/os/settings.h"

/* Room for a scheme, the longest name in the DNS, and a port. */
#define ORIGIN_SIZE 300

struct origins {
	char at[SETTING_LIST_MAX][ORIGIN_SIZE]; /* as a browser writes them, or "*" */
	size_t count;
};

/* From the values of --allow-origin. */
bool origins_parse(struct origins *origins, const struct setting_list *given, struct error *err);
/* What Access-Control-Allow-Origin says to this Origin header. NULL for none, or for a stranger. */
const char *origins_match(const struct origins *origins, const char *origin);
