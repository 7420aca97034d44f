/* What http.c, which runs connections, shares with exchange.c, which handlers call. */
#pragma once

#include <microhttpd.h>

#include "server/http/client_table.h"
#include "server/http/http.h"

struct exchange {
	struct MHD_Connection *connection;
	struct http_client *client;
	const char *method, *path;
	const struct http_options *options;
	char *cookie; /* the last that was looked up */
	void *state;
	struct MHD_Response *response;
	int status;
	size_t held; /* of the response, in memory */
	size_t drained;
	bool endless, hung_up;
};
