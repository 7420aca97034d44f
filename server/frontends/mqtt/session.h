/* One connection to the broker. Nothing carries over to the next, so nothing stale is ever sent. */
#pragma once

#include <stdatomic.h>

#include "server/frontends/mqtt/broker.h"

enum session_kind {
	SESSION_V5,
	SESSION_V311,
	SESSION_V311_TRIAL, /* leaves as soon as it is let in */
};

enum session_end {
	SESSION_DROPPED,       /* before any answer that could be read */
	SESSION_SILENT,        /* no answer came in time */
	SESSION_WRONG_VERSION, /* the broker said so */
	SESSION_REFUSED,       /* for any other reason */
	SESSION_ADMITTED,      /* however it ended later */
};

/* Returns when the connection ends or `stopping` is set. The fault is ERROR_NONE if it has none. */
enum session_end session_hold(enum session_kind kind, const struct broker *broker,
	struct control *control, const atomic_bool *stopping, struct error *fault);
