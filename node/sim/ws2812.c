/* WS2812 LEDs: they time each high on their data line, and latch after a long low. */
#include <stdlib.h>

#include "node/sim/model.h"
#include "node/sim/string.h"

/* Between them, the limits of old and new parts. A high of any other length spoils the picture. */
#define ZERO_MIN_NS 220
#define ZERO_MAX_NS 550
#define ONE_MIN_NS 580
#define ONE_MAX_NS 1000
#define LATCH_NS 280000

struct ws2812 {
	struct led_string string;
	double high_ns, low_ns;
	size_t bits; /* taken since the last latch */
	uint8_t byte;
	bool spoilt;
};

static void *create(const struct spec *board, int width, int height)
{
	struct ws2812 *leds = xcalloc(1, sizeof *leds);

	led_string_init(&leds->string, board, width, height, "grb");
	return leds;
}

static void destroy(void *model)
{
	led_string_finish(&((struct ws2812 *)model)->string);
	free(model);
}

static void take_high(struct ws2812 *leds)
{
	bool zero = leds->high_ns >= ZERO_MIN_NS && leds->high_ns <= ZERO_MAX_NS;
	bool one = leds->high_ns >= ONE_MIN_NS && leds->high_ns <= ONE_MAX_NS;

	leds->spoilt |= !zero && !one;
	leds->byte = leds->byte << 1 | one;
	if (++leds->bits % 8 == 0)
		led_string_store(&leds->string, leds->bits / 8 - 1, &leds->byte, 1);
	leds->high_ns = leds->low_ns = 0;
}

static void take_level(struct ws2812 *leds, bool high, double ns)
{
	if (high) {
		leds->high_ns += ns;
		return;
	}
	if (leds->high_ns > 0)
		take_high(leds);
	leds->low_ns += ns;
	if (leds->low_ns < LATCH_NS || leds->bits == 0)
		return;
	if (!leds->spoilt)
		led_string_latch(&leds->string);
	leds->bits = 0;
	leds->spoilt = false;
}

static void receive(void *model, struct bytes bytes, int clock_hz)
{
	for (size_t i = 0; i < 8 * bytes.size; i++)
		take_level(model, bytes.data[i / 8] << i % 8 & 0x80, 1e9 / clock_hz);
}

static void shine(const void *model, struct light *light)
{
	led_string_shine(&((const struct ws2812 *)model)->string, light);
}

const struct model_kind ws2812_model = {
	.board = "ws2812",
	.create = create,
	.destroy = destroy,
	.receive = receive,
	.shine = shine,
};
