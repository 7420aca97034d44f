#include "node/still.h"

#include <inttypes.h>
#include <poll.h>

#include "node/scan/queue.h"

static bool is_readable(int fd)
{
	return poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, 0) > 0;
}

static void print_summary(const struct port *port, int64_t scans, struct scan_report total)
{
	printf("%" PRId64 " scan%s", scans, scans == 1 ? "" : "s");
	if (total.duration_ns > 0)
		printf(", refresh %.1f Hz", (double)scans * NS_PER_S / total.duration_ns);
	if (port->driver->read_light)
		printf(", ghost light %" PRId64 " ns", total.ghost_ns);
	putchar('\n');
}

bool still_show(struct board *board, struct port *port, const struct image *picture, int scans,
	int stop_fd, struct error *err)
{
	struct frame *frame = frame_create(board->width, board->height, board->prepared_size);
	int64_t done = 0, wanted = scans;
	struct scan_report total = { 0 }, report;
	bool ok = true;

	if (scans == 0)
		wanted = port->driver->real_time ? INT64_MAX : 1;
	image_scale(frame->picture, picture);
	board->driver->prepare(board, frame->picture, &TONE_PLAIN, frame->prepared);
	for (; ok && done < wanted && !is_readable(stop_fd); done++) {
		ok = board_scan(board, frame->prepared, port, &report, err);
		total.duration_ns += report.duration_ns;
		total.ghost_ns += report.ghost_ns;
	}
	frame_destroy(frame);
	if (ok)
		print_summary(port, done, total);
	return ok;
}
