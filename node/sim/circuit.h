/* The parts that models of one-bit boards are built from: named pins, settling, and light. */
#pragma once

#include "node/sim/model.h"

enum led_color {
	LED_RED = 1,
	LED_GREEN = 2,
	LED_PLAIN = 7, /* of a one-colour board, which is drawn in white */
};

/* Such a model starts with this. */
struct circuit {
	const char *const *pin_names; /* at most 32, ending in NULL */
	uint32_t pins;
	uint32_t full_ns; /* what one LED gives in a scan at full brightness */
	int64_t unsettled_ns;
};

/* A stretch of time with the pins as they are. */
struct exposure {
	struct light *light;
	uint32_t ns, ghostly_ns;
};

/* Full brightness is the board's dwell-us. */
struct circuit circuit_make(const struct spec *board, const char *const *pin_names);
/* For a model's find_pin. */
int circuit_find_pin(const void *model, const char *name);
void circuit_set(struct circuit *circuit, int pin, bool level);
/* The line or its data has changed: light is a ghost until that has settled. */
void circuit_disturb(struct circuit *circuit);
/* Call whenever time passes, lit or not. */
struct exposure circuit_expose(struct circuit *circuit, int64_t ns, struct light *light);
/* Lights any of the `enum led_color`s of one pixel. */
void exposure_add(const struct exposure *exposure, int x, int y, unsigned leds);

/* The number on `count` pins, of which `first` is the lowest bit. */
static inline unsigned circuit_read(const struct circuit *circuit, int first, int count)
{
	return circuit->pins >> first & ((1U << count) - 1);
}

static inline bool circuit_is_high(const struct circuit *circuit, int pin)
{
	return circuit_read(circuit, pin, 1);
}
