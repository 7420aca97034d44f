#include "node/display/display.h"

#include <stdlib.h>
#include <string.h>

#include "node/display/pacer.h"
#include "node/scan/queue.h"

#define IDLE_NS (60 * NS_PER_S)
#define REFRESH_WINDOW_NS (500 * NS_PER_MS)

struct display {
	struct board *board;
	struct port *port;
	pthread_t thread;
	struct pacer pacer; /* the thread's own */

	/* Guards all below. Nobody holds it while preparing, scanning or allocating. */
	pthread_mutex_t lock;
	pthread_cond_t changed;
	bool stopping, turned;
	struct frame_queue queue;
	struct clock_estimate clock;
	struct placement placement;
	bool placement_is_new, placed;
	int64_t repeat_at_ns; /* when the board is next refreshed with nothing new */
	struct refresh_meter meter;
	struct display_status status;
};

static void plan_repeat(struct display *display)
{
	int64_t repeat_ns = display->board->driver->repeat_ns;

	if (board_needs_scanning(display->board, display->port))
		display->repeat_at_ns = 0;
	else if (display->port->driver->real_time && repeat_ns > 0)
		display->repeat_at_ns = clock_monotonic_ns() + repeat_ns;
}

static void apply_placement(struct display *display)
{
	struct placement placement = display->placement;
	struct error trouble = { .code = ERROR_NONE }, port_trouble = trouble;
	struct scan_report report;

	display->placement_is_new = false;
	display->placed = true;
	pthread_mutex_unlock(&display->lock);
	display->board->driver->place(display->board, &placement, display->port, &trouble);
	display->port->driver->end_scan(display->port, &report, &port_trouble);
	pthread_mutex_lock(&display->lock);
	display->status.place_trouble = trouble;
	display->status.port_trouble = port_trouble;
	plan_repeat(display);
}

static int64_t next_due_ns(const struct display *display)
{
	if (!display->clock.known || display->queue.count == 0)
		return PACER_NOTHING_DUE;
	return MAX(clock_to_node(&display->clock, display->queue.waiting[0]->show_at_ns), 0);
}

static void scan_current(struct display *display)
{
	const struct frame *frame = display->queue.current;
	int64_t due_ns = next_due_ns(display);
	struct scan_report report;
	struct error trouble = { .code = ERROR_NONE };

	if (!frame || display->board->driver->takes_no_pixels)
		return;
	pthread_mutex_unlock(&display->lock);
	pacer_scan(&display->pacer, due_ns, display->board, frame->prepared, display->port, &report,
		&trouble);
	pthread_mutex_lock(&display->lock);
	display->status.port_trouble = trouble;
	display->status.ghost_ns += report.ghost_ns;
	refresh_meter_add(&display->meter, report.duration_ns, report.longest_line_ns,
		board_needs_scanning(display->board, display->port) ? REFRESH_WINDOW_NS : 0);
	plan_repeat(display);
}

static void repeat(struct display *display)
{
	display->repeat_at_ns = INT64_MAX;
	if (display->placed && !board_needs_scanning(display->board, display->port))
		apply_placement(display);
	scan_current(display);
}

static bool show_due_frame(struct display *display)
{
	int64_t now_ns = clock_to_server(&display->clock, clock_monotonic_ns());

	if (!display->clock.known || !frame_queue_advance(&display->queue, now_ns))
		return false;
	scan_current(display);
	display->status.frames_shown++;
	display->status.frames_late +=
		now_ns - display->queue.current->show_at_ns > DISPLAY_LATE_NS;
	return true;
}

static void sleep_until_due(struct display *display)
{
	int64_t wake_ns = clock_monotonic_ns() + IDLE_NS;

	wake_ns = MIN(wake_ns, display->repeat_at_ns);
	wake_ns = MIN(wake_ns, next_due_ns(display));
	clock_cond_wait(&display->changed, &display->lock, wake_ns);
}

static void *scan_thread(void *context)
{
	struct display *display = context;

	pthread_setname_np(pthread_self(), "scan");
	pthread_mutex_lock(&display->lock);
	while (!display->stopping) {
		display->turned = true;
		if (display->placement_is_new)
			apply_placement(display);
		else if (show_due_frame(display))
			continue;
		else if (display->repeat_at_ns <= clock_monotonic_ns())
			repeat(display);
		else
			sleep_until_due(display);
	}
	pthread_mutex_unlock(&display->lock);
	return NULL;
}

static void release(struct display *display)
{
	frame_queue_release(&display->queue);
	pthread_cond_destroy(&display->changed);
	pthread_mutex_destroy(&display->lock);
	free(display);
}

struct display *display_start(struct board *board, struct port *port, struct error *err)
{
	struct display *display = xcalloc(1, sizeof *display);

	display->board = board;
	display->port = port;
	display->repeat_at_ns = INT64_MAX;
	realtime_mutex_init(&display->lock);
	clock_cond_init(&display->changed);

	int failure = pthread_create(&display->thread, NULL, scan_thread, display);

	if (!failure)
		return display;
	error_format(err, ERROR_SYSTEM,
		"Cannot start the scan thread: %s. Raise the limit on processes.",
		strerror(failure));
	release(display);
	return NULL;
}

void display_enter_realtime(struct display *display, const struct realtime *realtime)
{
	display->port->rest_per_mille = realtime_enter(realtime, display->thread);
}

static void unlock_and_wake(struct display *display, bool wake)
{
	pthread_mutex_unlock(&display->lock);
	if (wake)
		pthread_cond_signal(&display->changed);
}

void display_stop(struct display *display)
{
	pthread_mutex_lock(&display->lock);
	display->stopping = true;
	unlock_and_wake(display, true);
	pthread_join(display->thread, NULL);
	release(display);
}

void display_submit(struct display *display, const struct image *picture, const struct tone *tone,
	int64_t show_at_ns)
{
	struct board *board = display->board;

	pthread_mutex_lock(&display->lock);
	struct frame *frame = frame_queue_reuse(&display->queue);
	pthread_mutex_unlock(&display->lock);

	if (!frame)
		frame = frame_create(board->width, board->height, board->prepared_size);
	frame->show_at_ns = show_at_ns;
	image_scale(frame->picture, picture);
	board->driver->prepare(board, frame->picture, tone, frame->prepared);

	pthread_mutex_lock(&display->lock);
	frame_queue_push(&display->queue, frame);
	unlock_and_wake(display, display->queue.count == 1);
}

void display_set_clock(struct display *display, struct clock_estimate clock)
{
	pthread_mutex_lock(&display->lock);
	display->clock = clock;
	unlock_and_wake(display, display->queue.count > 0);
}

void display_forget_clock(struct display *display)
{
	pthread_mutex_lock(&display->lock);
	display->clock.known = false;
	frame_queue_drop_waiting(&display->queue);
	pthread_mutex_unlock(&display->lock);
}

void display_place(struct display *display, const struct placement *placement)
{
	if (!display->board->driver->place)
		return;
	pthread_mutex_lock(&display->lock);
	display->placement = *placement;
	display->placement_is_new = true;
	unlock_and_wake(display, true);
}

bool display_has_turned(struct display *display)
{
	pthread_mutex_lock(&display->lock);
	bool turned = display->turned;

	display->turned = false;
	unlock_and_wake(display, true);
	return turned;
}

struct display_status display_status(struct display *display)
{
	pthread_mutex_lock(&display->lock);
	struct display_status status = display->status;

	status.frames_dropped = display->queue.dropped;
	status.refresh = display->meter.reading;
	pthread_mutex_unlock(&display->lock);
	board_check_refresh(
		display->board, display->port, status.refresh.millihertz, &status.refresh_trouble);
	return status;
}

struct image *display_picture(struct display *display)
{
	struct image *image = image_create(display->board->width, display->board->height);

	if (display->port->driver->read_light) {
		display->port->driver->read_light(display->port, image);
		return image;
	}
	pthread_mutex_lock(&display->lock);
	const struct frame *frame = display->queue.current;
	pthread_mutex_unlock(&display->lock);

	/* Safe unlocked: only this thread writes to frames. */
	if (frame)
		image_scale(image, frame->picture);
	return image;
}
