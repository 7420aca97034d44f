/* Where each module of a chain stands in the picture, which way up, and in what colour order. */
#pragma once

#include "node/config/spec.h"

#define MODULES_MAX 256

/* Rows for a board's table of options. A one-colour board leaves the second out. */
/* clang-format off */
#define MODULES_OPTIONS(chain_max) \
	{ .name = "chain", .help = "modules on one cable", .initial = 1, .min = 1, \
		.max = (chain_max) }, \
	{ .name = "rows", .help = "rows that the chain is folded into", .initial = 1, .min = 1, \
		.max = (chain_max) }, \
	{ .name = "serpentine", .help = "every second row runs back, upside down", \
		.choices = spec_no_yes }, \
	{ .name = "rotate", .text = "LIST", \
		.help = "degrees clockwise that modules are turned, as in 180 or 2:180/3:90" }
#define MODULES_ORDER_OPTION \
	{ .name = "order", .text = "LIST", \
		.help = "the colours that the three inputs light, as in rbg or 2:rbg/3:bgr" }
/* clang-format on */

struct point {
	int x, y;
};

/* The side on which an upright module takes its cable, seen from the front. */
enum inlet {
	INLET_RIGHT,
	INLET_LEFT,
};

struct module {
	struct point origin;       /* the pixel of its own top left LED */
	struct point across, down; /* the steps in the picture along its own axes */
	uint8_t channel[3];        /* the picture's channel that each input must carry */
};

struct modules {
	int width, height; /* of one, in LEDs */
	int picture_width, picture_height;
	int chain, count;              /* on each cable, and in all */
	struct module at[MODULES_MAX]; /* cable by cable, nearest first */
};

/*
 * Reads the spec's WxH and MODULES_OPTIONS. Each of `cables` chains starts in its own top row,
 * below the chain before. Colours are in the order r, g, b.
 */
bool modules_read(struct modules *modules, const struct spec *spec, int cables, enum inlet inlet,
	struct error *err);
/* Then reads MODULES_ORDER_OPTION. If it is not given, every module has `usual`, such as "grb". */
bool modules_read_order(
	struct modules *modules, const struct spec *spec, const char *usual, struct error *err);

/* The pixel that a module's LED shows. */
static inline struct point module_pixel(const struct module *module, int x, int y)
{
	return (struct point){
		module->origin.x + x * module->across.x + y * module->down.x,
		module->origin.y + x * module->across.y + y * module->down.y,
	};
}
