/* --show: scans one picture with no server, to test a board on the bench. */
#pragma once

#include "node/boards/board.h"

/*
 * Scales the picture to the board, scans it, and prints what the port can tell. With `scans` 0,
 * that is once in virtual time and for ever in real time. Ends early once `stop_fd` is readable.
 */
bool still_show(struct board *board, struct port *port, const struct image *picture, int scans,
	int stop_fd, struct error *err);
