/* What the ports that write bytes to a descriptor share. */
#pragma once

#include <sys/types.h>

#include "node/ports/port.h"

/* Each such port's own state starts with this. */
struct outlet {
	struct port port;
	int fd;
	int failure; /* the first errno of the scan in progress */
};

/* `size` is that of the port's whole state. The descriptor starts as -1. */
NEVER_NULL void *outlet_create(const struct port_driver *driver, size_t size);
/* Ends open(): gives the port if `ok`, and otherwise closes it and gives NULL. */
struct port *outlet_opened(struct outlet *outlet, bool ok);
bool outlet_close(struct port *port, struct error *err);

/* Notes errno if a system call's result is negative, and then returns false. */
bool outlet_check(struct outlet *outlet, ssize_t result);
/* Returns the scan's first errno, or 0. These boards refresh by themselves, at a rate unknown. */
int outlet_end_scan(struct outlet *outlet, struct scan_report *report);
void outlet_wait(struct port *port, int64_t ns);
/* Lets a socket queue a whole picture, so that sending need never wait. */
void outlet_make_room(struct outlet *outlet, const struct port_load *load);
