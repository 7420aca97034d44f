#include "node/ports/pins.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "proto/os/clock.h"
#include "proto/os/file.h"

/* Reading the clock takes too long to time anything shorter than this. */
#define COUNTED_MAX_NS (5 * NS_PER_US)
/* A sleep overshoots, so the end of every wait is spent awake. */
#define AWAKE_NS (200 * NS_PER_US)
#define TRIAL_SPINS 20000
/* Long enough for the processor to have left its idle speed. */
#define TRIALS_NS (30 * NS_PER_MS)

/* Never inlined, so that the loop that was timed is the loop that runs. */
__attribute__((noinline)) static void spin(uint32_t count)
{
	while (count--)
		__asm__ volatile("");
}

/* The best trial is the one that nothing interrupted. */
static int64_t measure_spins_per_ms(void)
{
	int64_t now_ns = clock_monotonic_ns(), end_ns = now_ns + TRIALS_NS, best_ns = INT64_MAX;

	while (now_ns < end_ns) {
		int64_t began_ns = now_ns;

		spin(TRIAL_SPINS);
		now_ns = clock_monotonic_ns();
		best_ns = CLAMP(now_ns - began_ns, 1, best_ns);
	}
	return TRIAL_SPINS * NS_PER_MS / best_ns;
}

bool pins_open(struct pin_port *pins, const char *path, const struct device_advice *advice,
	struct error *err)
{
	snprintf(pins->path, sizeof pins->path, "%s", path);
	pins->fd = open(path, O_RDWR | O_CLOEXEC);
	if (pins->fd >= 0) {
		pins->spins_per_ms = measure_spins_per_ms();
		return true;
	}
	if (errno == ENOENT || errno == ENXIO || errno == ENODEV)
		return error_set(
			err, ERROR_NOT_FOUND, "There is no device %s. %s", path, advice->missing);
	if (errno == EACCES || errno == EPERM)
		return error_set(err, ERROR_SYSTEM,
			"This user may not open %s. Run \"sudo usermod -aG %s $USER\", and log in "
			"again.",
			path, advice->group);
	return file_error(err, "open", path);
}

struct port *pins_abandon(struct pin_port *pins)
{
	if (pins->fd >= 0)
		close(pins->fd);
	free(pins);
	return NULL;
}

bool pins_close(struct port *port, struct error *err)
{
	struct scan_report report;
	bool ok = port->driver->end_scan(port, &report, err);

	pins_abandon((struct pin_port *)port);
	return ok;
}

void pins_connect(struct pin_port *pins, const struct port_load *load, int wire, int bit)
{
	pins->bits[wire] = UINT64_C(1) << bit;
	pins_update(pins, one_wire(wire), load->wires[wire].rest);
}

uint64_t pins_spread(const struct pin_port *pins, struct bus bus, uint32_t value)
{
	uint64_t word = 0;

	for (int i = 0; i < bus.count; i++)
		if (value >> i & 1)
			word |= pins->bits[bus.first + i];
	return word;
}

uint64_t pins_update(struct pin_port *pins, struct bus bus, uint32_t value)
{
	uint64_t mask = pins_spread(pins, bus, UINT32_MAX);

	pins->levels = (pins->levels & ~mask) | pins_spread(pins, bus, value);
	return mask;
}

void pins_note(struct pin_port *pins, int result)
{
	if (result < 0 && !pins->failure)
		pins->failure = errno;
}

bool pins_end_scan(struct port *port, struct scan_report *report, struct error *err)
{
	struct pin_port *pins = (struct pin_port *)port;
	int failure = pins->failure;

	*report = (struct scan_report){ 0 };
	pins->failure = 0;
	return !failure ||
		error_set(err, ERROR_SYSTEM,
			"Cannot drive %s: %s. Check that it is still there, and restart the node.",
			pins->path, strerror(failure));
}

void pins_pulse(struct port *port, int wire, int64_t ns)
{
	const struct pin_port *pins = (struct pin_port *)port;
	bool level = pins->levels & pins->bits[wire];

	port_set(port, one_wire(wire), !level);
	pins_wait(port, ns);
	port_set(port, one_wire(wire), level);
}

void pins_wait(struct port *port, int64_t ns)
{
	if (ns <= COUNTED_MAX_NS) {
		spin((uint32_t)(ns * ((struct pin_port *)port)->spins_per_ms / NS_PER_MS));
		return;
	}

	int64_t end_ns = clock_monotonic_ns() + ns, wake_ns = end_ns - AWAKE_NS;

	if (ns > 2 * AWAKE_NS)
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME,
			&(struct timespec){ wake_ns / NS_PER_S, wake_ns % NS_PER_S }, NULL);
	while (clock_monotonic_ns() < end_ns)
		continue;
}

int64_t pins_now_ns(const struct port *port)
{
	return clock_monotonic_ns();
}
