/* Bare LEDs, each between a row wire and a column wire. */
#include <stdlib.h>
#include <string.h>

#include "node/sim/circuit.h"
#include "proto/base/text.h"

enum side {
	ROWS,
	COLUMNS
};

/* Pin n of a side is side * WIRES_MAX + n. */
struct matrix {
	struct circuit circuit;
	enum side stepped;
	bool mirrored, active_level[2], levels[2][WIRES_MAX];
	int size[2], wires[2];
	int segments, band_lines[WIRES_MAX];
};

static void *create(const struct spec *board, int width, int height)
{
	struct matrix matrix = {
		.circuit = circuit_make(board, NULL),
		.stepped = spec_value(board, "scan") ? COLUMNS : ROWS,
		.mirrored = spec_value(board, "col0"),
		.active_level = { spec_value(board, "row-active"),
			!spec_value(board, "column-active") },
		.size = { height, width },
		.segments = spec_value(board, "segments"),
	};

	/* Dealt like cards, which decides how many lines each band has. */
	for (int line = 0; line < matrix.size[matrix.stepped]; line++)
		matrix.band_lines[line % matrix.segments]++;
	matrix.wires[matrix.stepped] = matrix.band_lines[0];
	matrix.wires[!matrix.stepped] = matrix.segments * matrix.size[!matrix.stepped];
	return xmemdup(&matrix, sizeof matrix);
}

static int find_pin(const void *model, const char *name)
{
	static const char *const prefixes[] = { [ROWS] = "ROW", [COLUMNS] = "COL" };
	const struct matrix *matrix = model;
	int64_t number;

	for (int side = ROWS; side <= COLUMNS; side++)
		if (strncmp(name, prefixes[side], 3) == 0 && text_to_int(name + 3, &number) &&
			number >= 0 && number < matrix->wires[side])
			return side * WIRES_MAX + (int)number;
	return -1;
}

static void change(void *model, int pin, bool level)
{
	struct matrix *matrix = model;
	enum side side = pin / WIRES_MAX;

	matrix->levels[side][pin % WIRES_MAX] = level;
	if (side == matrix->stepped)
		circuit_disturb(&matrix->circuit);
}

static bool is_active(const struct matrix *matrix, enum side side, int wire)
{
	return matrix->levels[side][wire] == matrix->active_level[side];
}

static void shine(const struct matrix *matrix, int select, const struct exposure *exposure)
{
	enum side data = !matrix->stepped;
	int at[2], wire = 0;

	at[matrix->stepped] = select;
	for (int band = 0; band < matrix->segments && select < matrix->band_lines[band]; band++) {
		for (at[data] = 0; at[data] < matrix->size[data]; at[data]++) {
			int x = matrix->mirrored ? matrix->size[COLUMNS] - 1 - at[COLUMNS]
						 : at[COLUMNS];

			if (is_active(matrix, data, wire++))
				exposure_add(exposure, x, at[ROWS], LED_PLAIN);
		}
		at[matrix->stepped] += matrix->band_lines[band];
	}
}

static void elapse(void *model, int64_t ns, struct light *light)
{
	struct matrix *matrix = model;
	struct exposure exposure = circuit_expose(&matrix->circuit, ns, light);

	for (int select = 0; select < matrix->wires[matrix->stepped]; select++) {
		if (!is_active(matrix, matrix->stepped, select))
			continue;
		shine(matrix, select, &exposure);
		/* A second line can only repeat the first. */
		exposure.ghostly_ns = exposure.ns;
	}
}

const struct model_kind direct_matrix_model = {
	.board = "direct-matrix",
	.create = create,
	.destroy = free,
	.find_pin = find_pin,
	.change = change,
	.elapse = elapse,
};
