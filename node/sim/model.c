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
};

const struct model_kind *model_find(const char *board)
{
	for (size_t i = 0; i < ARRAY_LEN(models); i++)
		if (strcmp(models[i]->board, board) == 0)
			return models[i];
	return NULL;
}
