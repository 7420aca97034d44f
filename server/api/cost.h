/* What a call may send, and which lane it needs. Both follow from its route. */
#pragma once

#include "server/api/call.h"

/* Any call may hold this much of a body without a share of LANE_BODIES. */
#define COST_FREE_BYTES (INT64_C(64) << 10)

struct cost {
	enum lane lane;
	int64_t amount; /* 0: it needs no lane */
};

bool cost_check_size(struct call *call, int64_t size);
/* From when the headers are in until the answer has gone. */
struct cost cost_of_exchange(const struct call *call);
/* While the handler runs. */
struct cost cost_of_handler(const struct call *call, int64_t body_size);
