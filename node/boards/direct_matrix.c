/* Rows and columns wired straight to pins. One side is stepped, and the other carries the data. */
#include "node/boards/dwell.h"

static const struct spec_option options[] = {
	{ .name = "scan", .help = "the side that is stepped", EITHER("rows", "columns") },
	{ .name = "interlace", .help = "odd lines first, then even ones", .choices = spec_no_yes },
	{ .name = "segments",
		.help = "bands scanned together, each with its own data wires",
		.initial = 1,
		.min = 1,
		.max = WIRES_MAX - 1 },
	{ .name = "row-active", .help = "the level that lights a row", EITHER("low", "high") },
	{ .name = "column-active", .help = "and a column", EITHER("high", "low") },
	{ .name = "col0", .help = "the side that COL0 is on", EITHER("left", "right") },
	DWELL_OPTIONS(100),
};

struct matrix {
	struct bus select, data; /* either may be more than a port can set at once */
	bool by_columns, interlace, mirrored;
	int lines, length; /* of the whole matrix, and the LEDs in one line */
	int segments;
};

static bool check_fit(const struct matrix *matrix, int selects, struct error *err)
{
	const char *lines = matrix->by_columns ? "columns" : "rows";
	int wires = selects + matrix->segments * matrix->length;

	if (matrix->segments > matrix->lines)
		return error_set(err, ERROR_INVALID,
			"segments is %d, but the matrix has only %d %s. Use %d or fewer.",
			matrix->segments, matrix->lines, lines, matrix->lines);
	return wires <= WIRES_MAX ||
		error_set(err, ERROR_TOO_LARGE,
			"This matrix needs %d wires, and a node has %d. Use %sa smaller matrix.",
			wires, WIRES_MAX, matrix->segments > 1 ? "fewer segments or " : "");
}

static bool direct_matrix_open(struct board *board, struct error *err)
{
	const struct spec *spec = &board->spec;
	struct matrix *matrix = board->state = xcalloc(1, sizeof *matrix);

	if (!spec_size(spec, &board->width, &board->height, err))
		return false;
	matrix->by_columns = spec_value(spec, "scan");
	matrix->interlace = spec_value(spec, "interlace");
	matrix->mirrored = spec_value(spec, "col0");
	matrix->segments = spec_value(spec, "segments");
	matrix->lines = matrix->by_columns ? board->width : board->height;
	matrix->length = matrix->by_columns ? board->height : board->width;

	int selects = (matrix->lines + matrix->segments - 1) / matrix->segments;
	int data = matrix->segments * matrix->length;

	if (!check_fit(matrix, selects, err))
		return false;

	struct bus rows = board_add_bus(
		board, "ROW", matrix->by_columns ? data : selects, !spec_value(spec, "row-active"));
	struct bus columns = board_add_bus(board, "COL", matrix->by_columns ? selects : data,
		spec_value(spec, "column-active"));

	matrix->select = matrix->by_columns ? columns : rows;
	matrix->data = matrix->by_columns ? rows : columns;
	board->prepared_size = sizeof(struct dots) + (size_t)selects * data;
	return true;
}

/* A value for each data wire at each select. Where bands differ, the first have a line more. */
static void direct_matrix_prepare(
	struct board *board, const struct image *picture, const struct tone *tone, void *prepared)
{
	const struct matrix *matrix = board->state;
	struct dots *dots = prepared;
	struct dither dither = dots_begin(dots, board, tone);

	for (int band = 0, line = 0; band < matrix->segments; band++) {
		int lines = (matrix->lines + matrix->segments - 1 - band) / matrix->segments;
		uint8_t *out = dots->values + band * matrix->length;

		for (; lines > 0; lines--, line++, out += matrix->data.count)
			for (int i = 0; i < matrix->length; i++) {
				int x = matrix->by_columns ? line : i;

				out[i] = dither_is_lit(&dither, picture,
					matrix->mirrored ? board->width - 1 - x : x,
					matrix->by_columns ? i : line);
			}
	}
}

/* Makes active the wires whose values are set, or none if `values` is NULL. */
static void drive(
	const struct board *board, struct port *port, struct bus side, const uint8_t *values)
{
	for (int done = 0; done < side.count; done += 32) {
		struct bus part = { side.first + done, MIN(side.count - done, 32) };
		uint32_t levels = 0;

		for (int i = 0; i < part.count; i++) {
			bool active = values && values[done + i];

			levels |= (uint32_t)(active != board->wires[part.first + i].rest) << i;
		}
		port_set(port, part, levels);
	}
}

static void scan_line(
	const struct board *board, const struct dots *dots, int line, struct port *port)
{
	const struct matrix *matrix = board->state;
	struct bus select = one_wire(matrix->select.first + line);

	drive(board, port, select, &(uint8_t){ 1 });
	port_wait(port, dots->blanking_ns);
	if (dots->lit_ns)
		drive(board, port, matrix->data, dots->values + line * matrix->data.count);
	port_wait(port, dots->lit_ns);
	drive(board, port, matrix->data, NULL);
	drive(board, port, select, NULL);
	port_wait(port, dots->dark_ns);
	port_end_line(port);
}

static void direct_matrix_scan(const struct board *board, const void *prepared, struct port *port)
{
	const struct matrix *matrix = board->state;
	int fields = matrix->interlace ? 2 : 1;

	for (int field = 0; field < fields; field++)
		for (int line = field; line < matrix->select.count; line += fields)
			scan_line(board, prepared, line, port);
}

static void direct_matrix_darken(const struct board *board, struct port *port)
{
	const struct matrix *matrix = board->state;

	drive(board, port, matrix->data, NULL);
	drive(board, port, matrix->select, NULL);
}

const struct board_driver direct_matrix_board = {
	.form = {
		.kind = "direct-matrix",
		.help = "rows and columns wired straight to pins",
		.argument = "WxH",
		.initial = "5x7",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.faster = "Lower dwell-us, or wire the matrix in more segments.",
	.open = direct_matrix_open,
	.prepare = direct_matrix_prepare,
	.scan = direct_matrix_scan,
	.darken = direct_matrix_darken,
};
