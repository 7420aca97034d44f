/* A serial line that sets a wall's message, and answers each line with OK or the cause. */
#pragma once

#include "server/control/control.h"

struct serial_options {
	const char *device, *wall;
	int baud, gap_ms, lit;
};

struct serial;

/* The options must outlast it. On failure: NULL, with err set. */
struct serial *serial_create(
	const struct serial_options *options, const struct control *control, struct error *err);
/* Accepts NULL. */
void serial_destroy(struct serial *serial);
