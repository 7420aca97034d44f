/*
 * Clips the simulator onto a real port's pins. A test stands in for the hardware, and says what
 * each register write or system call did to them.
 */
#pragma once

#include "node/boards/board.h"

/* Opens the port, whose text has a %s for the path of a zeroed file. On failure: NULL. */
struct port *probe_open(const char *board, const char *port, struct error *err);
/* Asserts that opening fails, with a message that has this in it. */
void probe_refuses(const char *board, const char *port, const char *says);
/* The number of the open board's wire of this name. */
int probe_wire(const char *name);
/* The pins have these levels now, bit n for pin n. */
void probe_pins(uint64_t levels);
/*
 * Scans a random picture, and asserts that the board's model shows it with no ghost light.
 * `pins` are those of a hub75's R1 to B2, A to E, CLK, LAT, OE and further chains; -1 is grounded.
 */
void probe_check_picture(const int *pins);
/* A teardown. It disconnects the board if it is connected. */
int probe_close(void **state);
