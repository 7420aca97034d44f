#include "node/ports/outlet.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "proto/os/clock.h"

void *outlet_create(const struct port_driver *driver, size_t size)
{
	struct outlet *outlet = xcalloc(1, size);

	outlet->port.driver = driver;
	outlet->fd = -1;
	return outlet;
}

struct port *outlet_opened(struct outlet *outlet, bool ok)
{
	struct error unused;

	if (ok)
		return &outlet->port;
	outlet->port.driver->close(&outlet->port, &unused);
	return NULL;
}

bool outlet_close(struct port *port, struct error *err)
{
	struct outlet *outlet = (struct outlet *)port;

	if (outlet->fd >= 0)
		close(outlet->fd);
	free(outlet);
	return true;
}

bool outlet_check(struct outlet *outlet, ssize_t result)
{
	if (result < 0 && !outlet->failure)
		outlet->failure = errno;
	return result >= 0;
}

int outlet_end_scan(struct outlet *outlet, struct scan_report *report)
{
	int failure = outlet->failure;

	outlet->failure = 0;
	*report = (struct scan_report){ 0 };
	return failure;
}

void outlet_wait(struct port *port, int64_t ns)
{
	nanosleep(&(struct timespec){ ns / NS_PER_S, ns % NS_PER_S }, NULL);
}

void outlet_make_room(struct outlet *outlet, const struct port_load *load)
{
	/* The kernel charges each packet a few times its payload. */
	int size = MAX(load->width * load->height * 3 * 4, 256 * 1024);

	if (setsockopt(outlet->fd, SOL_SOCKET, SO_SNDBUFFORCE, &size, sizeof size) != 0)
		setsockopt(outlet->fd, SOL_SOCKET, SO_SNDBUF, &size, sizeof size);
}
