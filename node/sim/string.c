#include "node/sim/string.h"

#include <stdlib.h>
#include <string.h>

#include "node/sim/mounting.h"

/* Follows the wire through one module, an LED at a time. */
static uint32_t *follow_wire(
	uint32_t *target, const struct spec *board, const struct mounting *mounting, int module)
{
	int corner = spec_value(board, "start"), axis = spec_value(board, "along");
	int size[2] = { mounting->width, mounting->height };
	int step[2] = { corner & 1 ? -1 : 1, corner & 2 ? -1 : 1 };
	int at[2] = { corner & 1 ? size[0] - 1 : 0, corner & 2 ? size[1] - 1 : 0 };

	for (int led = 0; led < size[0] * size[1]; led++) {
		for (int input = 0; input < 3; input++)
			*target++ = 3 * mounting_pixel(mounting, module, at[0], at[1]) +
				mounting_color(mounting, module, input);
		at[axis] += step[axis];
		if (at[axis] >= 0 && at[axis] < size[axis])
			continue;
		at[!axis] += step[!axis];
		if (spec_value(board, "zigzag")) {
			step[axis] = -step[axis];
			at[axis] += step[axis];
		} else {
			at[axis] -= step[axis] * size[axis];
		}
	}
	return target;
}

void led_string_init(struct led_string *string, const struct spec *board, int width, int height,
	const char *usual_order)
{
	struct mounting mounting = mounting_read(board);

	string->size = (size_t)width * height * 3;
	string->pending = xcalloc(string->size, 1);
	string->shown = xcalloc(string->size, 1);
	string->targets = xcalloc(string->size, sizeof *string->targets);
	string->linear = spec_value(board, "linear");
	mounting.fed_from_left = true;
	mounting_read_order(&mounting, board, usual_order);

	uint32_t *target = string->targets;

	for (int module = 0; module < mounting.count; module++)
		target = follow_wire(target, board, &mounting, module);
}

void led_string_finish(struct led_string *string)
{
	free(string->pending);
	free(string->shown);
	free(string->targets);
}

void led_string_store(struct led_string *string, size_t offset, const uint8_t *data, size_t size)
{
	if (offset < string->size)
		memcpy(string->pending + offset, data, MIN(size, string->size - offset));
}

void led_string_latch(struct led_string *string)
{
	memcpy(string->shown, string->pending, string->size);
}

void led_string_shine(const struct led_string *string, struct light *light)
{
	for (size_t i = 0; i < string->size; i++)
		light_hold(light, string->targets[i] / 3, string->targets[i] % 3,
			string->linear ? string->shown[i] / 255.0
				       : light_of_code(string->shown[i]));
}
