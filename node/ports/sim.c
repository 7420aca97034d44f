/* Wires the driver to an electrical model of its board, pin to pin by name. */
#include <pthread.h>
#include <stdlib.h>

#include "node/ports/port.h"
#include "node/sim/model.h"

struct sim {
	struct port port;
	const struct model_kind *kind;
	void *model;
	int pins[WIRES_MAX]; /* the model's pin for each wire */
	bool levels[WIRES_MAX];
	int clock_hz;
	int64_t scan_ns;
	struct light *growing; /* the scan in progress */
	pthread_mutex_t lock;
	struct light *finished; /* under the lock */
};

static void drive(struct sim *sim, struct bus bus, uint32_t value)
{
	for (int wire = bus.first; wire < bus.first + bus.count; wire++, value >>= 1) {
		if (sim->levels[wire] == (value & 1))
			continue;
		sim->levels[wire] = value & 1;
		sim->kind->change(sim->model, sim->pins[wire], value & 1);
	}
}

static bool sim_close(struct port *port, struct error *err)
{
	struct sim *sim = (struct sim *)port;

	sim->kind->destroy(sim->model);
	light_destroy(sim->growing);
	light_destroy(sim->finished);
	pthread_mutex_destroy(&sim->lock);
	free(sim);
	return true;
}

static bool connect_wires(struct sim *sim, const struct port_load *load, struct error *err)
{
	for (int wire = 0; wire < load->wire_count; wire++) {
		sim->pins[wire] = sim->kind->find_pin(sim->model, load->wires[wire].name);
		if (sim->pins[wire] < 0)
			return error_set(err, ERROR_UNSUPPORTED,
				"The simulated %s has no pin %s. Use another --port.",
				sim->kind->board, load->wires[wire].name);
		drive(sim, one_wire(wire), load->wires[wire].rest);
	}
	return true;
}

static struct port *sim_open(
	const struct spec *spec, const struct port_load *load, struct error *err)
{
	const struct model_kind *kind = model_find(load->spec->form->kind);

	if (!kind) {
		error_format(err, ERROR_UNSUPPORTED,
			"There is no simulated %s. Use another --port.", load->spec->form->kind);
		return NULL;
	}

	struct sim *sim = xcalloc(1, sizeof *sim);

	sim->port.driver = &sim_port;
	sim->kind = kind;
	sim->model = kind->create(load->spec, load->width, load->height);
	sim->growing = light_create(load->width, load->height);
	sim->finished = light_create(load->width, load->height);
	pthread_mutex_init(&sim->lock, NULL);
	sim->clock_hz = load->feed.spi_hz;
	if (kind->receive || connect_wires(sim, load, err))
		return &sim->port;
	sim_close(&sim->port, err);
	return NULL;
}

static bool sim_end_scan(struct port *port, struct scan_report *report, struct error *err)
{
	struct sim *sim = (struct sim *)port;
	struct light *done = sim->growing;

	if (sim->kind->shine)
		sim->kind->shine(sim->model, done);
	*report = (struct scan_report){ .duration_ns = sim->scan_ns, .ghost_ns = done->ghost_ns };
	pthread_mutex_lock(&sim->lock);
	sim->growing = sim->finished;
	sim->finished = done;
	pthread_mutex_unlock(&sim->lock);
	light_clear(sim->growing);
	sim->scan_ns = 0;
	return true;
}

static void sim_wait(struct port *port, int64_t ns)
{
	struct sim *sim = (struct sim *)port;

	if (!sim->kind->elapse)
		return;
	sim->kind->elapse(sim->model, ns, sim->growing);
	sim->scan_ns += ns;
}

static int64_t sim_now_ns(const struct port *port)
{
	return ((const struct sim *)port)->scan_ns;
}

static void sim_set(struct port *port, struct bus bus, uint32_t value)
{
	drive((struct sim *)port, bus, value);
	sim_wait(port, PORT_STEP_NS);
}

static bool clock_in_at_once(struct sim *sim, const struct burst *burst)
{
	const int *data_pins = &sim->pins[burst->data.first];
	struct burst on_pins = *burst;

	for (int i = 1; i < burst->data.count; i++)
		if (data_pins[i] != data_pins[0] + i)
			return false;
	on_pins.data.first = data_pins[0];
	on_pins.clock = sim->pins[burst->clock];
	return sim->kind->clock_in && sim->kind->clock_in(sim->model, &on_pins);
}

static void sim_shift(struct port *port, const struct burst *burst)
{
	struct sim *sim = (struct sim *)port;

	if (burst->count == 0 || !clock_in_at_once(sim, burst)) {
		port_shift_by_edges(port, burst);
		return;
	}
	drive(sim, burst->data, burst_value(burst, burst->count - 1));
	sim_wait(port, (int64_t)burst->count * 3 * PORT_STEP_NS);
}

static void sim_pulse(struct port *port, int wire, int64_t ns)
{
	struct sim *sim = (struct sim *)port;

	drive(sim, one_wire(wire), !sim->levels[wire]);
	sim_wait(port, ns);
	sim_set(port, one_wire(wire), !sim->levels[wire]);
}

static void sim_write(struct port *port, struct bytes bytes)
{
	struct sim *sim = (struct sim *)port;

	sim->kind->receive(sim->model, bytes, sim->clock_hz);
}

/* Works on a copy, so that the scan never waits for the arithmetic. */
static void sim_read_light(struct port *port, struct image *image)
{
	struct sim *sim = (struct sim *)port;
	struct light *copy = light_create(image->width, image->height);

	pthread_mutex_lock(&sim->lock);
	light_copy(copy, sim->finished);
	pthread_mutex_unlock(&sim->lock);
	light_to_image(copy, image);
	light_destroy(copy);
}

const struct port_driver sim_port = {
	.form = { .kind = "sim", .help = "an electrical model of the board" },
	.carriers = CARRIES_ANY,
	.open = sim_open,
	.close = sim_close,
	.end_scan = sim_end_scan,
	.set = sim_set,
	.shift = sim_shift,
	.pulse = sim_pulse,
	.wait = sim_wait,
	.write = sim_write,
	.now_ns = sim_now_ns,
	.read_light = sim_read_light,
};
