/* What the broker should retain of the show: each wall's state, and Home Assistant's discovery. */
#pragma once

#include "server/frontends/mqtt/mqtt.h"

/* A new object of documents by topic, in the order to send them: a wall's state comes last. */
json_t *state_messages(
	const struct mqtt_options *options, const struct snapshot *snapshot, int64_t now_us);
/* The filter that takes in every discovery topic of this server. The caller frees it. */
NEVER_NULL char *state_discovery_filter(const struct mqtt_options *options);
