/* What the ports with real pins share: wires as bits of a word, exact delays, and the device. */
#pragma once

#include "node/ports/port.h"

/* Each such driver's own state starts with this. */
struct pin_port {
	struct port port;
	char path[SPEC_SIZE];
	int fd;
	int failure;              /* the first errno since the last scan ended, or 0 */
	uint64_t bits[WIRES_MAX]; /* each wire's bit in the word; 0 if it is unconnected */
	uint64_t levels;          /* the word as last driven */
	int64_t spins_per_ms;
};

/* What to tell the user when the device is not there, or not ours to open. */
struct device_advice {
	const char *missing, *group;
};

/* Opens `path` into `fd`, and times the delay loop. */
bool pins_open(struct pin_port *pins, const char *path, const struct device_advice *advice,
	struct error *err);
/* Frees a port whose opening failed, in pins_open() or after it. Gives NULL. */
struct port *pins_abandon(struct pin_port *pins);
/* Closes the device and frees the whole port, after reporting as pins_end_scan() does. */
bool pins_close(struct port *port, struct error *err);

/* Gives a wire its bit, at its resting level. */
void pins_connect(struct pin_port *pins, const struct port_load *load, int wire, int bit);
/* The bits of the wires that are high in `value`. */
uint64_t pins_spread(const struct pin_port *pins, struct bus bus, uint32_t value);
/* Records a bus's new value in `levels`, and gives the bus's bits. */
uint64_t pins_update(struct pin_port *pins, struct bus bus, uint32_t value);
/* Keeps errno for the end of the scan if a system call's result is negative. */
void pins_note(struct pin_port *pins, int result);

/* These fit struct port_driver. */
bool pins_end_scan(struct port *port, struct scan_report *report, struct error *err);
void pins_pulse(struct port *port, int wire, int64_t ns);
void pins_wait(struct port *port, int64_t ns);
int64_t pins_now_ns(const struct port *port);
