/* The scan thread: puts each picture on the board at its instant. Call it from one thread. */
#pragma once

#include "node/boards/board.h"
#include "node/display/realtime.h"
#include "node/scan/refresh.h"
#include "proto/wire/clock_sync.h"

/* A frame that reaches the port more than this after its stamp is late. */
#define DISPLAY_LATE_NS (5 * NS_PER_MS)

struct display_status {
	int64_t frames_shown, frames_late, frames_dropped;
	struct refresh refresh;
	int64_t ghost_ns;
	struct error port_trouble, place_trouble,
		refresh_trouble; /* ERROR_NONE while all is well */
};

struct display;

/* Borrows the board and the port. On failure: NULL, with err set. */
struct display *display_start(struct board *board, struct port *port, struct error *err);
/* Applies these to the scan thread. Call it before the first picture. */
void display_enter_realtime(struct display *display, const struct realtime *realtime);
/* Returns once the scan in progress is over. */
void display_stop(struct display *display);

/*
 * Scales and prepares the picture on the caller's thread, and queues it. The instant is on the
 * server's clock, and passes clock_instant_ok().
 */
void display_submit(struct display *display, const struct image *picture, const struct tone *tone,
	int64_t show_at_ns);
/* Frames wait until the clock is known. */
void display_set_clock(struct display *display, struct clock_estimate clock);
/* The stamps were on a clock that is gone: drops the waiting frames and holds the current one. */
void display_forget_clock(struct display *display);
void display_place(struct display *display, const struct placement *placement);

/* Whether the scan thread has come round since the last call, which woke it if it was idle. */
bool display_has_turned(struct display *display);
struct display_status display_status(struct display *display);
/* The board's light, or the last picture if the port cannot see it. The caller owns it. */
struct image *display_picture(struct display *display);
