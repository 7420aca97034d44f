/* A matrix that is one long string of LEDs: the order of its pixels, and the bytes for each. */
#pragma once

#include "node/boards/board.h"
#include "node/boards/modules.h"

/* Rows for a board's table of options. */
/* clang-format off */
#define STRIP_OPTIONS(zigzags, is_linear) \
	MODULES_OPTIONS(MODULES_MAX), \
	MODULES_ORDER_OPTION, \
	{ .name = "start", .help = "the corner of a module's first LED", \
		.choices = (const char *const[]){ "top-left", "top-right", "bottom-left", \
			"bottom-right", NULL } }, \
	{ .name = "along", .help = "the way that the string runs", \
		.choices = (const char *const[]){ "rows", "columns", NULL } }, \
	{ .name = "zigzag", .help = "every second line runs back", .initial = (zigzags), \
		.choices = spec_no_yes }, \
	{ .name = "linear", .help = "send shares of light, for a receiver with no gamma", \
		.initial = (is_linear), .choices = spec_no_yes }
/* clang-format on */

struct strip {
	struct modules modules;
	bool from_right, from_bottom, along_columns, zigzag, linear;
	struct gamma_table gamma;
};

/* Reads STRIP_OPTIONS and sets the board's size. `usual_order` is such as "grb". */
bool strip_open(
	struct strip *strip, struct board *board, const char *usual_order, struct error *err);
/* Three bytes for each LED, the nearest first. */
size_t strip_size(const struct strip *strip);
void strip_fill(
	struct strip *strip, const struct image *picture, const struct tone *tone, uint8_t *out);
