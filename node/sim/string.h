/* A string of addressable LEDs, laid out as a matrix. The models of its controllers feed it. */
#pragma once

#include "node/config/spec.h"
#include "node/sim/light.h"

struct led_string {
	size_t size;       /* three bytes for each LED */
	uint8_t *pending;  /* as received, the nearest LED first */
	uint8_t *shown;    /* as last latched */
	uint32_t *targets; /* for each byte: its pixel, times 3, plus the colour that it lights */
	bool linear;
};

/* `usual_order` is such as "grb". */
void led_string_init(struct led_string *string, const struct spec *board, int width, int height,
	const char *usual_order);
void led_string_finish(struct led_string *string);
/* What runs past the last LED is lost. */
void led_string_store(struct led_string *string, size_t offset, const uint8_t *data, size_t size);
void led_string_latch(struct led_string *string);
void led_string_shine(const struct led_string *string, struct light *light);
