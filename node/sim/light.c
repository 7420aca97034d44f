#include "node/sim/light.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static size_t pixel_count(const struct light *light)
{
	return (size_t)light->width * light->height;
}

static size_t line_count(const struct light *light)
{
	return MAX(light->width, light->height);
}

struct light *light_create(int width, int height)
{
	struct light *light = xcalloc(1, sizeof *light);

	light->width = width;
	light->height = height;
	light->pixels = xcalloc(pixel_count(light), sizeof *light->pixels);
	light->line_ns = xcalloc(line_count(light), sizeof *light->line_ns);
	return light;
}

void light_destroy(struct light *light)
{
	free(light->pixels);
	free(light->line_ns);
	free(light);
}

void light_clear(struct light *light)
{
	memset(light->pixels, 0, pixel_count(light) * sizeof *light->pixels);
	memset(light->line_ns, 0, line_count(light) * sizeof *light->line_ns);
	light->ghost_ns = 0;
}

void light_copy(struct light *to, const struct light *from)
{
	memcpy(to->pixels, from->pixels, pixel_count(to) * sizeof *to->pixels);
	memcpy(to->line_ns, from->line_ns, line_count(to) * sizeof *to->line_ns);
	to->full_ns = from->full_ns;
	to->ghost_ns = from->ghost_ns;
}

static uint8_t seen_as(uint32_t lit_ns, uint32_t full_ns)
{
	if (lit_ns == 0)
		return 0;
	return lit_ns >= full_ns ? 255
				 : (uint8_t)lround(255 * pow((double)lit_ns / full_ns, 1 / 2.2));
}

void light_to_image(const struct light *light, struct image *image)
{
	const glow *pixel = light->pixels;
	uint32_t full_ns = light->full_ns;

	for (size_t line = 0; line < line_count(light); line++)
		full_ns = MAX(full_ns, light->line_ns[line]);
	for (int y = 0; y < light->height; y++)
		for (int x = 0; x < light->width; x++, pixel++)
			for (int channel = 0; channel < 3; channel++)
				image_at(image, x, y)[channel] =
					seen_as((*pixel)[channel], full_ns);
}

void light_hold(struct light *light, size_t pixel, int channel, double share)
{
	/* Any length would do that tells the darkest codes apart. */
	light->full_ns = 1U << 30;
	light->pixels[pixel][channel] = (uint32_t)(share * light->full_ns);
}

double light_of_code(uint8_t code)
{
	return pow(code / 255.0, 2.2);
}
