#include "node/sim/model.h"

#include <string.h>

static const struct model_kind *const models[] = {
	&hub75_model,
	&hub12_model,
	&hub08_model,
	&serial_column_model,
	&latch_bus_model,
	&direct_matrix_model,
	&bicolor_model,
	&tv_wall_model,
	&max7219_model,
	&ws2812_model,
	&colorlight_model,
	&ddp_model,
	&e131_model,
	&artnet_model,
	&framebuffer_model,
};

const struct model_kind *model_find(const char *board)
{
	for (size_t i = 0; i < ARRAY_LEN(models); i++)
		if (strcmp(models[i]->board, board) == 0)
			return models[i];
	return NULL;
}

uint32_t model_number(const uint8_t *bytes, int size)
{
	return size ? model_number(bytes, size - 1) << 8 | bytes[size - 1] : 0;
}
