/*
 * Electrical models of boards. A model knows the board's settings and what its pins do, and
 * nothing of its driver, so it can disagree with it. A new one is a file and a row in model.c.
 */
#pragma once

#include "node/config/spec.h"
#include "node/scan/wires.h"
#include "node/sim/light.h"

struct model_kind {
	const char *board;
	/* Every pin starts low. `width` and `height` are the whole chain's, in LEDs. */
	void *(*create)(const struct spec *board, int width, int height);
	void (*destroy)(void *model);
	/* The model's own number for a pin, or -1. */
	int (*find_pin)(const void *model, const char *name);
	/* Called for changes only. */
	void (*change)(void *model, int pin, bool level);
	/* Time passes with the pins as they are. Adds what the LEDs give to `light`. */
	void (*elapse)(void *model, int64_t ns, struct light *light);
	/*
	 * Optional: the rising clock edges of a burst, in the model's pin numbers, all at once.
	 * False, with nothing done, unless that equals taking them one by one.
	 */
	bool (*clock_in)(void *model, const struct burst *burst);

	/* A board that takes bytes has these two in place of the calls about pins and time. */
	void (*receive)(void *model, struct bytes bytes, int clock_hz);
	/* The steady light that it now gives, through light_hold(). */
	void (*shine)(const void *model, struct light *light);
};

extern const struct model_kind serial_column_model, latch_bus_model, direct_matrix_model,
	bicolor_model, tv_wall_model, hub12_model, hub08_model;
extern const struct model_kind hub75_model;
extern const struct model_kind artnet_model, colorlight_model, ddp_model, e131_model,
	framebuffer_model, max7219_model, ws2812_model;

/* NULL if this kind of board has none. */
const struct model_kind *model_find(const char *board);
/* Reads up to four bytes, big-endian. */
uint32_t model_number(const uint8_t *bytes, int size);
