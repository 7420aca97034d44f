#include "server/frontends/serial/serial.h"

#include <stdlib.h>
#include <string.h>
#include <termios.h>

#include "proto/os/clock.h"
#include "proto/os/file.h"
#include "server/frontends/device.h"
#include "server/frontends/serial/console.h"

struct serial {
	speed_t speed;
	struct parser parser;
	struct console console;
	struct device *device;
};

static const struct {
	int baud;
	speed_t speed;
} speeds[] = { { 300, B300 }, { 600, B600 }, { 1200, B1200 }, { 2400, B2400 }, { 4800, B4800 },
	{ 9600, B9600 }, { 19200, B19200 }, { 38400, B38400 }, { 57600, B57600 },
	{ 115200, B115200 }, { 230400, B230400 }, { 460800, B460800 }, { 921600, B921600 } };

static bool attach(void *context, int fd, struct error *err)
{
	struct serial *serial = context;
	/* 8N1 and raw: no echo, no flow control, and no waiting for a modem's carrier. */
	struct termios mode = { .c_iflag = IGNBRK, .c_cflag = CS8 | CREAD | CLOCAL };

	mode.c_cc[VMIN] = 1;
	cfsetspeed(&mode, serial->speed);
	parser_wait(&serial->parser, INT64_MAX); /* half a message from before the unplugging */
	return tcsetattr(fd, TCSANOW, &mode) == 0 ||
		error_set(err, ERROR_INVALID, "%m. Name a serial port that has this baud rate.");
}

static void answer(struct serial *serial, int fd, struct parsed message)
{
	struct error err;

	if (!message.line && !message.picture.size && !message.fault)
		return;

	char *line = console_obey(&serial->console, message, &err)
		? xstrdup("OK\r\n")
		: xasprintf("ERR %s\r\n", err.message);

	/* This never blocks: a sender that does not read loses only its answers. */
	if (fd >= 0)
		file_write_all(fd, line, strlen(line));
	free(line);
}

static int64_t take(void *context, int fd, struct bytes bytes, int64_t now_ns)
{
	struct serial *serial = context;

	/* Bytes that queued up behind a slow disk were not late, so only silence times out. */
	if (bytes.size == 0)
		answer(serial, fd, parser_wait(&serial->parser, now_ns));
	for (size_t i = 0; i < bytes.size; i++)
		answer(serial, fd, parser_take(&serial->parser, bytes.data[i], now_ns));
	return parser_deadline_ns(&serial->parser);
}

static const struct device_user user = { "serial line", attach, take };

struct serial *serial_create(
	const struct serial_options *options, const struct control *control, struct error *err)
{
	struct serial *serial = xcalloc(1, sizeof *serial);

	serial->parser.gap_ns = options->gap_ms * NS_PER_MS;
	serial->console =
		(struct console){ { control->state, { .author = "serial" } }, options, NULL };
	for (size_t i = 0; i < ARRAY_LEN(speeds); i++)
		if (speeds[i].baud == options->baud)
			serial->speed = speeds[i].speed;
	if (serial->speed)
		serial->device = device_create(options->device, &user, serial, err);
	else
		error_format(err, ERROR_INVALID,
			"serial-baud is %d. Use a standard rate, such as 9600 or 115200.",
			options->baud);
	if (serial->device)
		return serial;
	free(serial);
	return NULL;
}

void serial_destroy(struct serial *serial)
{
	if (!serial)
		return;
	device_destroy(serial->device);
	console_finish(&serial->console);
	free(serial);
}
