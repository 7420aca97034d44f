/* How long each LED of a simulated board was lit in one scan. */
#pragma once

#include "proto/pixel/image.h"

/* Nanoseconds of red, green and blue. The unused fourth lane makes a pixel one addition. */
typedef uint32_t glow __attribute__((vector_size(16), aligned(4)));

struct light {
	int width, height;
	glow *pixels;      /* rows from the top */
	uint32_t *line_ns; /* how long each scanned row or column was switched on */
	uint32_t full_ns;  /* how long one is at full brightness */
	int64_t ghost_ns;  /* summed over LEDs */
};

/* Starts dark. */
struct light *light_create(int width, int height);
void light_destroy(struct light *light);
void light_clear(struct light *light);
/* Both have the same size. */
void light_copy(struct light *to, const struct light *from);
/* As the eye sees it, by gamma 2.2. full_ns reads 255, unless some line was on for longer. */
void light_to_image(const struct light *light, struct image *image);

/* For boards that refresh by themselves: one LED gives this share of full light, 0 to 1. */
void light_hold(struct light *light, size_t pixel, int channel, double share);
/* The share that a device with gamma 2.2 gives for a code. */
double light_of_code(uint8_t code);
