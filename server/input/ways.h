/* The ways in that flags turn on. Each is off until it is given a device or a broker. */
#pragma once

#include "proto/settings.h"
#include "server/input/serial/serial.h"
#include "server/play/projector.h"

struct ways_options {
	struct serial_options serial;
};

/* Rows for the settings of `owner`, whose member `ways` is a struct ways_options. */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
/* clang-format off */
#define WAYS_SETTINGS(owner) \
	{ "serial", "DEVICE", "take messages from this serial port", \
		.offset = offsetof(owner, ways.serial.device) }, \
	{ "serial-baud", "RATE", "its speed", "9600", SETTING_NUMBER, \
		offsetof(owner, ways.serial.baud), .min = 300, .max = 921600 }, \
	{ "serial-wall", "NAME", "its wall, if there are several", \
		.offset = offsetof(owner, ways.serial.wall) }, \
	{ "serial-gap-ms", "MS", "the silence that drops half a message", "1000", SETTING_NUMBER, \
		offsetof(owner, ways.serial.gap_ms), .min = 50, .max = 600000 }, \
	{ "serial-lit", "BIT", "the bit that lights a dot of a picture", "0", SETTING_NUMBER, \
		offsetof(owner, ways.serial.lit), .max = 1 }
/* clang-format on */
/* NOLINTEND(bugprone-macro-parentheses) */

/* It starts as zeros. */
struct ways {
	struct serial *serial;
};

/* The options must outlast them. Call ways_close() whether or not this succeeds. */
bool ways_open(struct ways *ways, const struct ways_options *options, struct control *control,
	struct projector *projector, struct error *err);
void ways_close(struct ways *ways);
