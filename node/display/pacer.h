/* Carries out the plans of scan/align.h on a board that is scanned without pause. */
#pragma once

#include "node/boards/board.h"

#define PACER_NOTHING_DUE INT64_MAX

/* All zero is a new one. */
struct pacer {
	int64_t usual_ns;
};

/*
 * board_scan(), timed so that this scan or a later one ends at `due_ns` on the port's clock. When
 * that is a moment away it only waits, and reports a duration of 0. Other boards are just scanned.
 */
bool pacer_scan(struct pacer *pacer, int64_t due_ns, const struct board *board,
	const void *prepared, struct port *port, struct scan_report *report, struct error *err);
