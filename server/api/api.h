/* The REST API, and the dashboard's files beside it. */
#pragma once

#include "server/access/throttle.h"
#include "server/api/lanes.h"
#include "server/api/node_reports.h"
#include "server/http/http.h"
#include "server/live/live.h"
#include "server/play/frame_loop.h"

/* Where passwords are tried, one at a time. */
struct gate {
	pthread_mutex_t mutex;
	struct throttle throttle;
};

/* What the handlers work with. */
struct api {
	const struct home *home;
	struct control *control;
	struct gate *gate;
	struct lanes *lanes;
	struct node_reports *node_reports;
	struct link *link;
	struct live *live;
	struct frame_loop *frame_loop;
	struct play_log *play_log;
};

/* Its context is a struct api. */
extern const struct http_handler api_handler;
