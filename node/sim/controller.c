/* A pixel controller with one string of LEDs, in each of the protocols that it can be fed by. */
#include <stdlib.h>
#include <string.h>

#include "node/sim/model.h"
#include "node/sim/string.h"

struct controller {
	struct led_string string;
	const struct spec *settings;
	unsigned awaited_sync; /* E1.31: the universe that the last data named */
	bool synchronous;      /* Art-Net: an ArtSync has been seen */
};

static void *create(const struct spec *board, int width, int height)
{
	struct controller *controller = xcalloc(1, sizeof *controller);

	controller->settings = board;
	led_string_init(&controller->string, board, width, height, "rgb");
	return controller;
}

static void destroy(void *model)
{
	led_string_finish(&((struct controller *)model)->string);
	free(model);
}

static void shine(const void *model, struct light *light)
{
	led_string_shine(&((const struct controller *)model)->string, light);
}

static void store_universe(
	struct controller *controller, unsigned universe, const uint8_t *slots, size_t count)
{
	unsigned first = spec_value(controller->settings, "universe");
	size_t used = 3 * spec_value(controller->settings, "pixels");

	if (universe >= first)
		led_string_store(
			&controller->string, (universe - first) * used, slots, MIN(count, used));
}

static void receive_ddp(void *model, struct bytes packet, int clock_hz)
{
	struct controller *controller = model;
	const uint8_t *at = packet.data;

	if (packet.size < 10 || at[0] >> 6 != 1 || at[3] != 1 ||
		model_number(at + 8, 2) != packet.size - 10)
		return;
	led_string_store(&controller->string, model_number(at + 4, 4), at + 10, packet.size - 10);
	if (at[0] & 1)
		led_string_latch(&controller->string);
}

static void receive_e131(void *model, struct bytes packet, int clock_hz)
{
	struct controller *controller = model;
	const uint8_t *at = packet.data;

	if (packet.size < 49 || memcmp(at + 4, "ASC-E1.17\0\0", 12) != 0 ||
		model_number(at + 16, 2) != 0x7000 + packet.size - 16 ||
		model_number(at + 38, 2) != 0x7000 + packet.size - 38)
		return;
	if (model_number(at + 18, 4) == 8 && model_number(at + 45, 2) == controller->awaited_sync)
		led_string_latch(&controller->string);
	/* Previews and the ends of streams are not shown. */
	if (model_number(at + 18, 4) != 4 || packet.size < 126 || at[112] & 0xc0 || at[125] != 0 ||
		model_number(at + 123, 2) != packet.size - 125)
		return;
	store_universe(controller, model_number(at + 113, 2), at + 126, packet.size - 126);
	controller->awaited_sync = model_number(at + 109, 2);
	if (!controller->awaited_sync)
		led_string_latch(&controller->string);
}

static void receive_artnet(void *model, struct bytes packet, int clock_hz)
{
	struct controller *controller = model;
	const uint8_t *at = packet.data;

	if (packet.size < 14 || memcmp(at, "Art-Net", 8) != 0)
		return;

	unsigned opcode = at[8] | at[9] << 8;

	if (opcode == 0x5000 && packet.size >= 20 && packet.size % 2 == 0 &&
		model_number(at + 16, 2) == packet.size - 18)
		store_universe(controller, at[14] | at[15] << 8, at + 18, packet.size - 18);
	controller->synchronous |= opcode == 0x5200;
	if (opcode == 0x5200 || !controller->synchronous)
		led_string_latch(&controller->string);
}

const struct model_kind ddp_model = { "ddp", create, destroy, .receive = receive_ddp,
	.shine = shine };
const struct model_kind e131_model = { "e131", create, destroy, .receive = receive_e131,
	.shine = shine };
const struct model_kind artnet_model = { "artnet", create, destroy, .receive = receive_artnet,
	.shine = shine };
