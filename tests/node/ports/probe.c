#include "tests/node/ports/probe.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/scratch.h"
#include "tests/support/test.h"

static const char *const hub75_wires[] = { "R1", "G1", "B1", "R2", "G2", "B2", "A", "B", "C", "D",
	"E", "CLK", "LAT", "OE", "R1_2", "G1_2", "B1_2", "R2_2", "G2_2", "B2_2", "R1_3", "G1_3",
	"B1_3", "R2_3", "G2_3", "B2_3" };

static struct probe {
	struct board *board;
	struct port *port, *sim;
	const struct port_driver *real;
	struct port_driver timed;
	int pins[WIRES_MAX];
	int64_t pulse_ns;
} probe;

struct port *probe_open(const char *board, const char *port, struct error *err)
{
	const char *path = scratch_file("device", "", 0), *mark = strstr(port, "%s");
	char *text = mark ? xasprintf("%.*s%s%s", (int)(mark - port), port, path, mark + 2)
			  : xstrdup(port);
	struct spec spec;

	assert_int_equal(truncate(path, 0x30000), 0);
	probe.board = board_create(board, err);
	probe.real = port_parse(&spec, text, err);
	free(text);
	assert_ok(probe.board && probe.real, err);
	probe.port = board_connect(probe.board, probe.real, &spec, err);
	return probe.port;
}

void probe_refuses(const char *board, const char *port, const char *says)
{
	struct error err;

	assert_null(probe_open(board, port, &err));
	assert_contains(err.message, says);
}

int probe_wire(const char *name)
{
	for (int wire = 0; wire < probe.board->wire_count; wire++)
		if (strcmp(probe.board->wires[wire].name, name) == 0)
			return wire;
	fail_now("The board has no wire %s", name);
}

void probe_pins(uint64_t levels)
{
	uint32_t wires = 0;

	if (!probe.sim)
		return;
	for (int wire = 0; wire < probe.board->wire_count; wire++)
		if (probe.pins[wire] >= 0)
			wires |= (uint32_t)(levels >> probe.pins[wire] & 1) << wire;
	port_set(probe.sim, (struct bus){ 0, probe.board->wire_count }, wires);
	port_wait(probe.sim, probe.pulse_ns);
	probe.pulse_ns = 0;
}

/* The model keeps virtual time, so that a busy machine cannot change what it sees. */
static void timed_pulse(struct port *port, int wire, int64_t ns)
{
	probe.pulse_ns = ns - PORT_STEP_NS;
	probe.real->pulse(port, wire, ns);
}

static void timed_wait(struct port *port, int64_t ns)
{
	port_wait(probe.sim, ns);
	probe.real->wait(port, ns);
}

void probe_check_picture(const int *pins)
{
	struct board *board = probe.board;
	uint64_t seed = 3;
	struct image *picture = seeded_image(&seed, board->width, board->height);
	struct image *light = image_create(board->width, board->height);
	void *prepared = xcalloc(1, board->prepared_size);
	struct scan_report real, simulated;
	struct error err;

	for (int i = 0; i < board->wire_count; i++)
		probe.pins[probe_wire(hub75_wires[i])] = pins[i];
	probe.sim = board_connect(board, &sim_port, NULL, &err);
	probe.timed = *probe.real;
	probe.timed.pulse = timed_pulse;
	probe.timed.wait = timed_wait;
	probe.port->driver = &probe.timed;
	board->driver->prepare(board, picture, &TONE_PLAIN, prepared);
	assert_ok(board_scan(board, prepared, probe.port, &real, &err), &err);
	assert_in_range(real.longest_line_ns, 1, real.duration_ns);
	assert_ok(sim_port.end_scan(probe.sim, &simulated, &err), &err);
	sim_port.read_light(probe.sim, light);
	/* Eleven planes cannot tell the darkest codes apart. */
	assert_images_near(light, picture, 5);
	assert_int_equal(simulated.ghost_ns, 0);
	free(prepared);
	image_destroy(light);
	image_destroy(picture);
}

int probe_close(void **state)
{
	struct error err;

	if (probe.port)
		board_disconnect(probe.board, probe.port, &err);
	if (probe.sim)
		board_disconnect(probe.board, probe.sim, &err);
	board_destroy(probe.board);
	probe = (struct probe){ 0 };
	scratch_clear();
	return 0;
}
