/* lampwall-node: drives one board, with tiles from a server or with one picture from a file. */
#include <errno.h>
#include <limits.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>

#include "node/config/ppm.h"
#include "node/display/guardian.h"
#include "node/display/still.h"
#include "node/link/connection.h"
#include "node/link/link.h"
#include "node/offline/state.h"
#include "proto/base/log.h"
#include "proto/os/priority.h"
#include "proto/os/settings.h"

#define PROGRAM "lampwall-node"
#define EXIT_USAGE 2

struct flags {
	const char *name, *server, *join_key_file, *state, *board, *port, *show;
	int scans;
	struct realtime realtime;
};

struct node {
	struct flags flags;
	struct board *board;
	const struct port_driver *port_driver;
	struct spec port_spec;
	struct guardian *guardian;
	int stop_fd;
};

#define FLAG(member) .offset = offsetof(struct flags, member)

/* clang-format off */
static const struct setting flag_table[] = {
	{ "name", "NAME", "what walls call this node", FLAG(name) },
	{ "server", "ADDRESS", "the server's link", "tcp://127.0.0.1:5570", FLAG(server) },
	{ "join-key-file", "FILE", "a copy of the server's join.key", FLAG(join_key_file) },
	{ "state", "DIR", "where this node alone keeps its key and standby loop", FLAG(state) },
	{ "board", "BOARD", "KIND[:WxH][,key=value...], where WxH is one module", FLAG(board) },
	{ "port", "PORT", "KIND[:ARGUMENT][,key=value...]", "sim", FLAG(port) },
	{ "show", "FILE", "scan this PPM picture, with no server", FLAG(show) },
	{ "scans", "N", "how many times --show scans it", .kind = SETTING_NUMBER, FLAG(scans),
		.min = 1, .max = INT_MAX },
	{ "scan-priority", "N", "the scan's real-time priority; 0 raises no thread at all", "99",
		SETTING_NUMBER, FLAG(realtime.priority), .max = 99 },
	{ "scan-cpu", "N", "the core that it takes, from 0 (default: the last)",
		.kind = SETTING_NUMBER, FLAG(realtime.cpu), .max = CPU_SETSIZE - 1 },
};
/* clang-format on */

/* The caller frees it. */
static char *usage_text(void)
{
	char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	if (!out)
		abort();
	fputs("Drives one LED board of a Lampwall wall.\n\n"
	      "Usage: " PROGRAM " --name NAME --join-key-file FILE --state DIR --board BOARD\n"
	      "       " PROGRAM " --board BOARD --show picture.ppm [--scans N]\n\nBoards:\n",
		out);
	board_print_help(out);
	fputs("\nPorts:\n", out);
	port_print_help(out);
	fputs("\nFlags:", out);
	fclose(out);
	return text;
}

static enum settings_outcome read_flags(
	struct flags *flags, int argc, char **argv, struct error *err)
{
	char *usage = usage_text();
	struct program_settings settings = { PROGRAM, usage, flag_table, ARRAY_LEN(flag_table) };
	enum settings_outcome outcome = settings_read(&settings, flags, argc, argv, err);

	free(usage);
	return outcome;
}

static bool require(const char *value, const char *flag, const char *example, struct error *err)
{
	return value ||
		error_set(err, ERROR_INVALID,
			"%s is missing. Add %s %s, or see " PROGRAM " --help.", flag, flag,
			example);
}

static bool check_link_flags(const struct flags *flags, struct error *err)
{
	if (flags->scans)
		return error_set(err, ERROR_INVALID,
			"--scans counts the scans of a picture. Add --show picture.ppm, or "
			"remove it.");
	return connection_check_address(flags->server, err) &&
		require(flags->name, "--name", "NAME", err) &&
		(name_check(flags->name, err) || error_prefix(err, "--name: ")) &&
		require(flags->join_key_file, "--join-key-file", "with the server's join.key",
			err) &&
		require(flags->state, "--state", "with a directory for this node's key", err);
}

static bool check_flags(struct node *node, struct error *err)
{
	const struct flags *flags = &node->flags;

	if (!require(flags->board, "--board", "hub75:64x32", err))
		return false;
	node->board = board_create(flags->board, err);
	if (!node->board)
		return error_prefix(err, "--board: ");
	node->port_driver = port_parse(&node->port_spec, flags->port, err);
	if (!node->port_driver || !board_check_port(node->board, node->port_driver, err))
		return error_prefix(err, "--port: ");
	return flags->show || check_link_flags(flags, err);
}

/* Turns the signals that stop us into a descriptor. Threads started later inherit the mask. */
static bool catch_signals(struct node *node, struct error *err)
{
	sigset_t signals;
	struct sigaction hangup;

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGQUIT);
	/* nohup ignores it, and a blocked signal would be queued all the same. */
	if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
		sigaddset(&signals, SIGHUP);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	node->stop_fd = signalfd(-1, &signals, SFD_CLOEXEC);
	return node->stop_fd >= 0 ||
		error_set(err, ERROR_SYSTEM, "Cannot watch for signals: %s.", strerror(errno));
}

/* Keeps an earlier failure in `err`, as that is the cause. */
static bool disconnect(const struct node *node, struct port *port, bool ok, struct error *err)
{
	struct error later;

	ok = board_disconnect(node->board, port, ok ? err : &later) && ok;
	guardian_dismiss(node->guardian);
	return ok;
}

/* Hardware is never driven without a guardian. On failure: NULL, with err set. */
static struct port *connect_board(struct node *node, struct error *err)
{
	struct port *port = board_connect(node->board, node->port_driver, &node->port_spec, err);

	if (!port || !port->driver->real_time)
		return port;
	node->guardian = guardian_start(node->board, port, err);
	if (node->guardian)
		return port;
	disconnect(node, port, false, err);
	return NULL;
}

static bool show_picture(struct node *node, struct error *err)
{
	struct image *picture = ppm_read(node->flags.show, err);

	if (!picture)
		return false;

	struct port *port = connect_board(node, err);

	if (port && board_needs_scanning(node->board, port))
		port->rest_per_mille = realtime_enter(&node->flags.realtime, pthread_self());

	bool ok = port && catch_signals(node, err) &&
		still_show(node->board, port, picture, node->flags.scans, node->stop_fd, err);

	image_destroy(picture);
	return port && disconnect(node, port, ok, err);
}

/* A model is costly to run, and nobody would see it a few milliseconds late. */
static void raise_priority(const struct node *node, const struct port *port)
{
	if (node->flags.realtime.priority && !port->driver->read_light)
		priority_raise();
}

/* A scan that never sleeps must not be raised with the rest, or it would starve a single core. */
static struct display *start_display(struct node *node, struct port *port, struct error *err)
{
	if (!board_needs_scanning(node->board, port)) {
		raise_priority(node, port);
		return display_start(node->board, port, err);
	}

	struct display *display = display_start(node->board, port, err);

	if (display)
		display_enter_realtime(display, &node->flags.realtime);
	raise_priority(node, port);
	return display;
}

static bool show_tiles(struct node *node, const struct link_config *config, struct error *err)
{
	struct port *port = connect_board(node, err);

	if (!port)
		return false;

	struct display *display = start_display(node, port, err);
	bool ok = display && link_run(config, display, node->stop_fd, err);

	if (display)
		display_stop(display);
	return disconnect(node, port, ok, err);
}

static bool join_wall(struct node *node, struct error *err)
{
	struct link_config config = {
		.name = node->flags.name,
		.state = node->flags.state,
		.server = node->flags.server,
		.board = node->flags.board,
		.port = node->port_driver->form.kind,
		.width = node->board->width,
		.height = node->board->height,
		.takes_no_pixels = node->board->driver->takes_no_pixels,
	};
	struct state state;

	if (!catch_signals(node, err) ||
		!join_key_read(&config.join, node->flags.join_key_file, err) ||
		!state_open(&state, node->flags.state, err))
		return false;
	config.keys = state.keys;
	log_set_name(config.name);

	bool ok = show_tiles(node, &config, err);

	state_close(&state);
	return ok;
}

int main(int argc, char **argv)
{
	struct node node = { .flags.realtime.cpu = REALTIME_LAST_CPU };
	struct error err;
	int status = EXIT_SUCCESS;

	log_set_name(PROGRAM);

	enum settings_outcome outcome = read_flags(&node.flags, argc, argv, &err);

	if (outcome == SETTINGS_ANSWERED)
		return EXIT_SUCCESS;
	if (outcome == SETTINGS_REFUSED || !check_flags(&node, &err))
		status = EXIT_USAGE;
	else if (!(node.flags.show ? show_picture(&node, &err) : join_wall(&node, &err)))
		status = EXIT_FAILURE;
	if (status != EXIT_SUCCESS)
		log_error("%s", err.message);
	board_destroy(node.board);
	return status;
}
