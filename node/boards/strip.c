#include "node/boards/strip.h"

bool strip_open(
	struct strip *strip, struct board *board, const char *usual_order, struct error *err)
{
	const struct spec *spec = &board->spec;

	if (!modules_read(&strip->modules, spec, 1, INLET_LEFT, err) ||
		!modules_read_order(&strip->modules, spec, usual_order, err))
		return false;
	strip->from_right = spec_value(spec, "start") % 2;
	strip->from_bottom = spec_value(spec, "start") / 2;
	strip->along_columns = spec_value(spec, "along");
	strip->zigzag = spec_value(spec, "zigzag");
	strip->linear = spec_value(spec, "linear");
	board->width = strip->modules.picture_width;
	board->height = strip->modules.picture_height;
	return true;
}

size_t strip_size(const struct strip *strip)
{
	return (size_t)strip->modules.picture_width * strip->modules.picture_height * 3;
}

static struct point pixel_of(const struct strip *strip, const struct module *module, int led)
{
	int width = strip->modules.width, height = strip->modules.height;
	int length = strip->along_columns ? height : width;
	int line = led / length, step = led % length;

	if (strip->zigzag && line % 2)
		step = length - 1 - step;

	int x = strip->along_columns ? line : step, y = strip->along_columns ? step : line;

	return module_pixel(module, strip->from_right ? width - 1 - x : x,
		strip->from_bottom ? height - 1 - y : y);
}

void strip_fill(
	struct strip *strip, const struct image *picture, const struct tone *tone, uint8_t *out)
{
	const struct modules *modules = &strip->modules;
	struct tone sent = strip->linear ? *tone : tone_before_gamma(tone);

	gamma_table_update(&strip->gamma, &sent, 255);
	for (const struct module *module = modules->at; module < modules->at + modules->count;
		module++) {
		for (int led = 0; led < modules->width * modules->height; led++) {
			struct point at = pixel_of(strip, module, led);

			for (int input = 0; input < 3; input++) {
				int channel = module->channel[input];

				*out++ = strip->gamma.duty[channel]
							  [image_at(picture, at.x, at.y)[channel]];
			}
		}
	}
}
