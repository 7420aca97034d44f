/* The REST API, and the dashboard's files beside it. */
#pragma once

#include "server/http/http.h"
#include "server/play/projector.h"

/* What the handlers work with. */
struct api {
	const struct home *home;
	struct control *control;
	struct link *link;
	struct projector *projector;
	struct recorder *recorder;
};

/* Its context is a struct api. */
extern const struct http_handler api_handler;
