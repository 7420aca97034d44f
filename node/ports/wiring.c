#include "node/ports/wiring.h"

#include <string.h>
#include <strings.h>

#include "proto/base/text.h"

#define UNNAMED (-2)
#define SEPARATORS "+ "

static int find_wire(const struct port_load *load, const char *name)
{
	for (int wire = 0; wire < load->wire_count; wire++)
		if (strcasecmp(load->wires[wire].name, name) == 0)
			return wire;
	return -1;
}

/* Ends the message with the wires that have no pin, or with all if `wiring` is NULL. */
static bool list_wires(const struct port_load *load, const struct wiring *wiring, struct error *err)
{
	for (int wire = 0; wire < load->wire_count; wire++)
		if (!wiring || wiring->pins[wire] == UNNAMED)
			error_format(
				err, ERROR_INVALID, "%s %s", err->message, load->wires[wire].name);
	return error_set(err, ERROR_INVALID, "%s.", err->message);
}

static bool read_pin(
	int *pin, const char *wire, const char *text, struct pin_range range, struct error *err)
{
	int64_t number = WIRING_NONE;

	if (strcasecmp(text, "none") != 0 &&
		(!text_to_int(text, &number) || number < range.first || number > range.last))
		return error_set(err, ERROR_INVALID,
			"The pin for %s is \"%.40s\". Use a number from %d to %d, or none.", wire,
			text, range.first, range.last);
	*pin = (int)number;
	return true;
}

/* A standard list may name wires that this board lacks. The user's may not. */
static bool read_list(struct wiring *wiring, const char *list, bool is_standard,
	const struct port_load *load, struct pin_range range, struct error *err)
{
	char copy[SPEC_SIZE], *rest;
	bool given[WIRES_MAX] = { false };

	snprintf(copy, sizeof copy, "%s", list ? list : "");
	for (char *pin = strtok_r(copy, SEPARATORS, &rest); pin;
		pin = strtok_r(NULL, SEPARATORS, &rest)) {
		const char *name = strsep(&pin, ":");
		int wire = find_wire(load, name);

		if (!pin)
			return error_set(err, ERROR_INVALID,
				"pins has \"%.40s\". Write WIRE:PIN, as in pins=CLK:17+OE:18.",
				name);
		if (wire < 0 && is_standard)
			continue;
		if (wire < 0) {
			error_format(err, ERROR_INVALID,
				"The board has no wire \"%.40s\". Use one of:", name);
			return list_wires(load, NULL, err);
		}
		if (given[wire])
			return error_set(
				err, ERROR_INVALID, "pins names %s twice. Keep one.", name);
		given[wire] = true;
		if (!read_pin(&wiring->pins[wire], name, pin, range, err))
			return false;
	}
	return true;
}

static bool check(const struct wiring *wiring, const struct port_load *load, struct error *err)
{
	for (int wire = 0; wire < load->wire_count; wire++) {
		int pin = wiring->pins[wire];

		if (pin == UNNAMED) {
			error_format(err, ERROR_INVALID,
				"Some wires have no pin. Add pins=WIRE:PIN+WIRE:PIN to --port for:");
			return list_wires(load, wiring, err);
		}
		for (int other = 0; other < wire; other++)
			if (pin != WIRING_NONE && wiring->pins[other] == pin)
				return error_set(err, ERROR_INVALID,
					"%s and %s are both on pin %d. Move one with pins=.",
					load->wires[other].name, load->wires[wire].name, pin);
	}
	return true;
}

bool wiring_read(struct wiring *wiring, const char *standard, const struct spec *spec,
	const struct port_load *load, struct pin_range range, struct error *err)
{
	for (int wire = 0; wire < WIRES_MAX; wire++)
		wiring->pins[wire] = UNNAMED;
	return read_list(wiring, standard, true, load, range, err) &&
		read_list(wiring, spec_text(spec, "pins"), false, load, range, err) &&
		check(wiring, load, err);
}
