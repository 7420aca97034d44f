/* The topics that change the show. They are given here without the prefix. */
#pragma once

#include "server/control/control.h"

/* How long an alert lasts that is sent as plain text. */
#define PLAIN_ALERT_MS 10000

enum retention {
	RETENTION_NO,
	RETENTION_YES,
	RETENTION_UNKNOWN, /* MQTT 3.1.1 marks only the messages that it replays */
};

/* What to subscribe to; NULL past the last. */
const char *commands_filter(size_t index);
/* True if it was carried out, or asks for nothing. */
bool commands_obey(struct control *control, const char *topic, struct bytes payload,
	enum retention retention, struct error *err);
