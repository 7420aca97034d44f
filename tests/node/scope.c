#include "tests/node/scope.h"

#include <stdlib.h>
#include <string.h>

#include "tests/support/test.h"

#define MOMENTS_MAX 65536

struct moment {
	int64_t at_ns;
	bool levels[WIRES_MAX];
};

static struct scope attached;

static void scope_wait(struct port *port, int64_t ns)
{
	assert_true(ns >= 0);
	((struct scope *)port)->now_ns += ns;
}

static void scope_set(struct port *port, struct bus bus, uint32_t value)
{
	struct scope *scope = (struct scope *)port;
	struct moment *moment = &scope->moments[scope->moment_count++];

	assert_true(scope->moment_count <= MOMENTS_MAX);
	assert_in_range(bus.count, 1, 32);
	*moment = moment[-1];
	moment->at_ns = scope->now_ns;
	for (int i = 0; i < bus.count; i++)
		moment->levels[bus.first + i] = value >> i & 1;
	scope_wait(port, PORT_STEP_NS);
}

static void scope_pulse(struct port *port, int wire, int64_t ns)
{
	struct scope *scope = (struct scope *)port;
	bool level = scope->moments[scope->moment_count - 1].levels[wire];

	scope_set(port, one_wire(wire), !level);
	scope_wait(port, ns - PORT_STEP_NS);
	scope_set(port, one_wire(wire), level);
}

static bool scope_end_scan(struct port *port, struct scan_report *report, struct error *err)
{
	*report = (struct scan_report){ .duration_ns = ((struct scope *)port)->now_ns };
	return true;
}

static int64_t scope_now_ns(const struct port *port)
{
	return ((const struct scope *)port)->now_ns;
}

static const struct port_driver scope_port = {
	.end_scan = scope_end_scan,
	.set = scope_set,
	.shift = port_shift_by_edges,
	.pulse = scope_pulse,
	.wait = scope_wait,
	.now_ns = scope_now_ns,
};

int scope_teardown(void **state)
{
	board_destroy(attached.board);
	image_destroy(attached.picture);
	free(attached.moments);
	attached = (struct scope){ 0 };
	return 0;
}

struct scope *scope_attach(const char *board)
{
	struct error err;

	scope_teardown(NULL);
	attached.port.driver = &scope_port;
	attached.board = board_create(board, &err);
	assert_ok(attached.board, &err);
	attached.picture = image_create(attached.board->width, attached.board->height);
	attached.moments = xcalloc(MOMENTS_MAX + 1, sizeof *attached.moments);
	attached.moment_count = 1;
	for (int wire = 0; wire < attached.board->wire_count; wire++)
		attached.moments->levels[wire] = attached.board->wires[wire].rest;
	return &attached;
}

void scope_scan(struct scope *scope, const struct tone *tone)
{
	void *prepared = xcalloc(scope->board->prepared_size, 1);
	struct error err;

	scope->board->driver->prepare(scope->board, scope->picture, tone, prepared);
	assert_ok(board_scan(scope->board, prepared, &scope->port, &scope->report, &err), &err);
	free(prepared);
}

int wire_named(const struct board *board, const char *name)
{
	for (int wire = 0; wire < board->wire_count; wire++)
		if (strcmp(board->wires[wire].name, name) == 0)
			return wire;
	fail_now("There is no wire %s.", name);
}

static int find_wires(const struct board *board, const char *names, int *wires)
{
	char *copy = xstrdup(names), *rest = copy;
	int count = 0;

	for (char *word; (word = strsep(&rest, " "));) {
		int letters = (int)strcspn(word, "0123456789");
		char *end, name[32];
		long first = strtol(word + letters, &end, 10);

		if (*end != '-')
			wires[count++] = wire_named(board, word);
		for (long i = first; *end == '-' && i <= strtol(end + 1, NULL, 10); i++) {
			snprintf(name, sizeof name, "%.*s%ld", letters, word, i);
			wires[count++] = wire_named(board, name);
		}
	}
	free(copy);
	return count;
}

static uint32_t value_at(const struct moment *moment, const int *wires, int count)
{
	uint32_t value = 0;

	for (int i = 0; i < count; i++)
		value |= (uint32_t)moment->levels[wires[i]] << i;
	return value;
}

struct samples *scope_sample(
	const struct scope *scope, const char *wires, const char *edge, bool level)
{
	static struct samples samples;
	int numbers[32], count = find_wires(scope->board, wires, numbers);
	int clock = edge ? wire_named(scope->board, edge) : 0;

	samples.count = 0;
	for (size_t i = 1; i < scope->moment_count; i++) {
		const struct moment *now = &scope->moments[i], *before = now - 1;
		uint32_t value = value_at(now, numbers, count);
		bool changed = value != value_at(before, numbers, count);

		if (edge ? now->levels[clock] != level || before->levels[clock] == level : !changed)
			continue;
		if (edge && changed)
			fail_now("%s changed together with %s.", wires, edge);
		assert_true(samples.count < SAMPLES_MAX);
		samples.at_ns[samples.count] = now->at_ns;
		samples.values[samples.count++] = value;
	}
	return &samples;
}

struct samples *samples_pack(struct samples *samples)
{
	assert_int_equal(samples->count % 8, 0);
	samples->count /= 8;
	for (size_t i = 0; i < samples->count; i++) {
		uint32_t byte = 0;

		for (size_t bit = 0; bit < 8; bit++)
			byte = byte << 1 | samples->values[8 * i + bit];
		samples->values[i] = byte;
	}
	return samples;
}

void assert_samples(const struct samples *samples, size_t first, const char *want)
{
	for (char *end; *want; want = end) {
		unsigned long value = strtoul(want, &end, 16);

		for (long left = *end == '*' ? strtol(end + 1, &end, 10) : 1; left > 0; left--) {
			assert_true(first < samples->count);
			if (samples->values[first] != value)
				fail_now("Sample %zu is %X, not %lX.", first,
					samples->values[first], value);
			first++;
		}
	}
}
