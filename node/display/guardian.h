/*
 * A second process that darkens the board when the node cannot, because a row left lit burns out.
 * Unlike a signal handler, it also covers SIGKILL, SIGSTOP and a hang, trusts none of the node's
 * memory, and cannot be undone by a scan that is still running after a crash.
 */
#pragma once

#include "node/boards/board.h"

struct guardian;

/* Forks, so call it before any thread starts. On failure: NULL, with err set. */
struct guardian *guardian_start(const struct board *board, struct port *port, struct error *err);
/* Call it once the board is dark and the port is closed. Accepts NULL. */
void guardian_dismiss(struct guardian *guardian);
