/* A board driver knows the order of a board's signals. A new one is a file and a row in board.c. */
#pragma once

#include "node/ports/port.h"
#include "node/scan/gamma.h"
#include "proto/wire/message.h"

struct board {
	const struct board_driver *driver;
	struct spec spec;
	/* The driver's open() fills in the rest. */
	int width, height; /* of the whole chain, in LEDs */
	struct wire wires[WIRES_MAX];
	int wire_count;
	struct feed feed;
	size_t prepared_size;
	void *state; /* the driver's own, in one allocation, which is freed with the board */
};

struct board_driver {
	struct spec_form form;
	enum carrier carrier;
	/*
	 * 0 for a board that is lit only while it is scanned. Others hold their picture, and a real
	 * port repeats it this often in case they have lost it.
	 */
	int64_t repeat_ns;
	bool takes_no_pixels; /* it is only placed, and the server sends it no tiles */
	const char *faster;   /* the settings that would raise its refresh rate, as a sentence */

	/* Checks the settings. It touches no hardware. */
	bool (*open)(struct board *board, struct error *err);
	/*
	 * Does the arithmetic ahead of time, while another thread may be scanning: fills
	 * prepared_size bytes from a picture of the board's size.
	 */
	void (*prepare)(struct board *board, const struct image *picture, const struct tone *tone,
		void *prepared);

	/* Optional: what the board needs once, before its first scan. It stays dark. */
	void (*start)(const struct board *board, struct port *port);

	/* These run on the scan thread, and must not allocate. */
	void (*scan)(const struct board *board, const void *prepared, struct port *port);
	void (*darken)(const struct board *board, struct port *port);
	/* Optional, for a board that is told its place on the wall. False if it cannot take it. */
	bool (*place)(const struct board *board, const struct placement *placement,
		struct port *port, struct error *err);
};

/* The one list of boards. Each row names a driver, NAME_board, in boards/NAME.c. */
#define BOARDS(ROW) \
	ROW(hub75) \
	ROW(hub12) \
	ROW(hub08) \
	ROW(serial_column) \
	ROW(latch_bus) \
	ROW(direct_matrix) \
	ROW(bicolor) \
	ROW(tv_wall) \
	ROW(max7219) \
	ROW(ws2812) \
	ROW(colorlight) \
	ROW(ddp) \
	ROW(e131) \
	ROW(artnet) \
	ROW(framebuffer)

#define BOARD_DECLARE(name) extern const struct board_driver name##_board;
BOARDS(BOARD_DECLARE)

/* The table of drivers; NULL past its end. */
const struct board_driver *board_driver_at(size_t row);
/* Reads --board. On failure: NULL, with err set. */
struct board *board_create(const char *text, struct error *err);
/* Accepts NULL. */
void board_destroy(struct board *board);
void board_print_help(FILE *out);

/* Refuses a port that cannot carry this board's signals, and names those that can. */
bool board_check_port(
	const struct board *board, const struct port_driver *driver, struct error *err);
/* Opens a port with this board on it. On failure: NULL, with err set. */
struct port *board_connect(const struct board *board, const struct port_driver *driver,
	const struct spec *spec, struct error *err);
/* One whole scan of a prepared picture. */
bool board_scan(const struct board *board, const void *prepared, struct port *port,
	struct scan_report *report, struct error *err);
/* Whether the board is lit only while this port scans it, so that the scan must never pause. */
bool board_needs_scanning(const struct board *board, const struct port *port);
/* Fails, with the settings that would help, at a rate that flickers. 0 is not known, and passes. */
bool board_check_refresh(
	const struct board *board, const struct port *port, int64_t millihertz, struct error *err);
/* Leaves the board dark, and frees the port even when it fails. */
bool board_disconnect(const struct board *board, struct port *port, struct error *err);
