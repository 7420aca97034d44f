#include "node/display/still.h"

#include <inttypes.h>
#include <poll.h>

#include "node/scan/queue.h"
#include "node/scan/refresh.h"
#include "proto/base/log.h"

static bool is_readable(int fd, int64_t within_ns)
{
	struct timespec timeout = { within_ns / NS_PER_S, within_ns % NS_PER_S };

	return ppoll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, &timeout, NULL) > 0;
}

static void print_summary(
	const struct board *board, const struct port *port, int64_t scans, struct scan_report total)
{
	double hertz = total.duration_ns > 0 ? (double)scans * NS_PER_S / total.duration_ns : 0;
	struct error trouble;

	printf("%" PRId64 " scan%s", scans, scans == 1 ? "" : "s");
	if (hertz > 0)
		printf(", refresh %.1f Hz", hertz);
	if (total.longest_line_ns > 0)
		printf(", longest line %.1f us", (double)total.longest_line_ns / NS_PER_US);
	if (port->driver->read_light)
		printf(", ghost light %" PRId64 " ns", total.ghost_ns);
	putchar('\n');
	if (!board_check_refresh(board, port, (int64_t)(hertz * 1000), &trouble))
		log_warn("%s", trouble.message);
}

bool still_show(struct board *board, struct port *port, const struct image *picture, int scans,
	int stop_fd, struct error *err)
{
	struct frame *frame = frame_create(board->width, board->height, board->prepared_size);
	int64_t done = 0, wanted = scans;
	int64_t pause_ns = port->driver->real_time ? board->driver->repeat_ns : 0;
	struct scan_report total = { 0 }, report;
	bool ok = true;

	if (scans == 0)
		wanted = pause_ns > 0 || board_needs_scanning(board, port) ? INT64_MAX : 1;
	image_scale(frame->picture, picture);
	board->driver->prepare(board, frame->picture, &TONE_PLAIN, frame->prepared);
	for (; ok && done < wanted && !is_readable(stop_fd, done ? pause_ns : 0); done++) {
		ok = board_scan(board, frame->prepared, port, &report, err);
		total.duration_ns += report.duration_ns;
		total.longest_line_ns = MAX(total.longest_line_ns, report.longest_line_ns);
		total.ghost_ns += report.ghost_ns;
	}
	frame_destroy(frame);
	if (ok)
		print_summary(board, port, done, total);
	return ok;
}
