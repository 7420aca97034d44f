#include "node/sim/circuit.h"

#include <string.h>

/* A round figure, not measured. */
#define SETTLE_NS 50

struct circuit circuit_make(const struct spec *board, const char *const *pin_names)
{
	return (struct circuit){ pin_names, .full_ns = 1000 * spec_value(board, "dwell-us") };
}

int circuit_find_pin(const void *model, const char *name)
{
	const struct circuit *circuit = model;

	for (int pin = 0; circuit->pin_names[pin]; pin++)
		if (strcmp(circuit->pin_names[pin], name) == 0)
			return pin;
	return -1;
}

void circuit_set(struct circuit *circuit, int pin, bool level)
{
	circuit->pins = (circuit->pins & ~(1U << pin)) | (uint32_t)level << pin;
}

void circuit_disturb(struct circuit *circuit)
{
	circuit->unsettled_ns = SETTLE_NS;
}

struct exposure circuit_expose(struct circuit *circuit, int64_t ns, struct light *light)
{
	int64_t ghostly_ns = MIN(ns, circuit->unsettled_ns);

	circuit->unsettled_ns -= ghostly_ns;
	/* Every line has the same dwell, however little of it is lit. */
	light->full_ns = circuit->full_ns;
	return (struct exposure){ light, (uint32_t)ns, (uint32_t)ghostly_ns };
}

void exposure_add(const struct exposure *exposure, int x, int y, unsigned leds)
{
	struct light *light = exposure->light;

	for (int channel = 0; channel < 3; channel++)
		if (leds >> channel & 1)
			light->pixels[y * light->width + x][channel] += exposure->ns;
	if (leds)
		light->ghost_ns += exposure->ghostly_ns;
}
