#include "node/display/pacer.h"

#include "node/scan/align.h"

static void wait_until(struct port *port, int64_t end_ns)
{
	int64_t left_ns = end_ns - port->driver->now_ns(port);

	if (left_ns > 0)
		port_wait(port, left_ns);
}

bool pacer_scan(struct pacer *pacer, int64_t due_ns, const struct board *board,
	const void *prepared, struct port *port, struct scan_report *report, struct error *err)
{
	if (!board_needs_scanning(board, port) || !port->driver->now_ns)
		return board_scan(board, prepared, port, report, err);

	int64_t began_ns = port->driver->now_ns(port);
	struct scan_plan plan = align_plan(pacer->usual_ns, due_ns - began_ns);

	if (!plan.scans) {
		*report = (struct scan_report){ 0 };
		wait_until(port, due_ns);
		return true;
	}
	port->stretch_ppm = plan.stretch_ppm;
	port->stretched_ns = 0;

	bool ok = board_scan(board, prepared, port, report, err);
	int64_t added_ns = port->stretched_ns * (1000 + port->rest_per_mille) / 1000;

	port->stretch_ppm = 0;
	pacer->usual_ns = align_learn(pacer->usual_ns, report->duration_ns - added_ns);
	/* Shifting cannot be stretched, so its share is made up here, in the dark. */
	wait_until(port, began_ns + plan.length_ns);
	report->duration_ns = MAX(report->duration_ns, plan.length_ns);
	return ok;
}
