#include "node/boards/board.h"

#include <stdlib.h>
#include <time.h>

#include "node/scan/refresh.h"

#define DRIVER_OF(name) &name##_board,
static const struct board_driver *const drivers[] = { BOARDS(DRIVER_OF) };

const struct board_driver *board_driver_at(size_t row)
{
	return row < ARRAY_LEN(drivers) ? drivers[row] : NULL;
}

static const struct spec_form *form_at(size_t row)
{
	return &drivers[row]->form;
}

static const struct spec_family family = { "board", ARRAY_LEN(drivers), form_at };

struct board *board_create(const char *text, struct error *err)
{
	struct board *board = xcalloc(1, sizeof *board);
	size_t row;

	if (spec_parse(&board->spec, &row, &family, text, err)) {
		board->driver = drivers[row];
		if (board->driver->open(board, err))
			return board;
	}
	board_destroy(board);
	return NULL;
}

void board_destroy(struct board *board)
{
	if (board)
		free(board->state);
	free(board);
}

void board_print_help(FILE *out)
{
	spec_print_help(&family, out);
}

bool board_check_port(
	const struct board *board, const struct port_driver *driver, struct error *err)
{
	return port_check_carrier(driver, board->driver->carrier, err) ||
		error_prefix(err, "A %s board cannot use this port. ", board->driver->form.kind);
}

struct port *board_connect(const struct board *board, const struct port_driver *driver,
	const struct spec *spec, struct error *err)
{
	struct port_load load = {
		.spec = &board->spec,
		.carrier = board->driver->carrier,
		.width = board->width,
		.height = board->height,
		.wires = board->wires,
		.wire_count = board->wire_count,
		.feed = board->feed,
	};

	struct port *port = driver->open(spec, &load, err);

	if (port && board->driver->start)
		board->driver->start(board, port);
	return port;
}

/* Capped, since a scan that was stopped half way may seem to have taken hours. */
static void rest(const struct port *port, int64_t scan_ns)
{
	int64_t ns = MIN(scan_ns, 100 * NS_PER_MS) * port->rest_per_mille / 1000;

	if (ns > 0)
		nanosleep(&(struct timespec){ .tv_nsec = ns }, NULL);
}

bool board_scan(const struct board *board, const void *prepared, struct port *port,
	struct scan_report *report, struct error *err)
{
	port_end_line(port);
	port->longest_line_ns = 0;

	int64_t began_ns = port->line_began_ns;

	board->driver->scan(board, prepared, port);

	bool ok = port->driver->end_scan(port, report, err);

	report->longest_line_ns = port->longest_line_ns;
	if (port->driver->real_time && port->driver->now_ns) {
		rest(port, port->driver->now_ns(port) - began_ns);
		report->duration_ns = port->driver->now_ns(port) - began_ns;
	}
	/* Its picture is not ours, so the time taken is no refresh rate. */
	if (board->driver->takes_no_pixels)
		report->duration_ns = 0;
	return ok;
}

bool board_needs_scanning(const struct board *board, const struct port *port)
{
	return port->driver->real_time && board->driver->repeat_ns == 0 &&
		!board->driver->takes_no_pixels;
}

bool board_check_refresh(
	const struct board *board, const struct port *port, int64_t millihertz, struct error *err)
{
	const char *by_board = board->driver->faster, *by_port = port->driver->faster;

	return !by_board || millihertz == 0 || millihertz >= REFRESH_MIN_HZ * 1000 ||
		error_set(err, ERROR_UNSUPPORTED, "The board refreshes below %d Hz. %s%s%s",
			REFRESH_MIN_HZ, by_board, by_port ? " " : "", by_port ? by_port : "");
}

bool board_disconnect(const struct board *board, struct port *port, struct error *err)
{
	board->driver->darken(board, port);
	return port->driver->close(port, err);
}
