/* What a serial line's messages mean. The message is the one item of a playlist. */
#pragma once

#include "server/frontends/serial/parser.h"
#include "server/frontends/serial/serial.h"

struct console {
	struct control control;
	const struct serial_options *options;
	json_t *style; /* the last text item, whose options outlast a picture; may be NULL */
};

/* Carries out a line or a picture, or refuses a fault. */
bool console_obey(struct console *console, struct parsed message, struct error *err);
void console_finish(struct console *console);
