/* Devices with a frame store and a gamma of their own: a Colorlight card, and a television. */
#include <stdlib.h>
#include <string.h>

#include "node/config/each.h"
#include "node/sim/model.h"

struct screen {
	struct image *pending, *shown;
	const char *order;
	double brightness;
};

static void *create_television(const struct spec *board, int width, int height)
{
	struct screen screen = { image_create(width, height), image_create(width, height), "rgb",
		1 };

	return xmemdup(&screen, sizeof screen);
}

static void *create_card(const struct spec *board, int width, int height)
{
	struct screen *card = create_television(board, width, height);

	card->order = each_orders[spec_value(board, "order")];
	card->brightness = 0;
	return card;
}

static void destroy(void *model)
{
	struct screen *screen = model;

	image_destroy(screen->pending);
	image_destroy(screen->shown);
	free(screen);
}

static void receive_picture(void *model, struct bytes picture, int clock_hz)
{
	struct image *shown = ((struct screen *)model)->shown;

	if (picture.size == shown->stride * shown->height)
		memcpy(shown->pixels, picture.data, picture.size);
}

static void receive_row(struct screen *card, struct bytes frame)
{
	int y = model_number(frame.data + 13, 2), x = model_number(frame.data + 15, 2);
	int count = model_number(frame.data + 17, 2);

	if (count <= 497 && frame.size == 21 + 3 * (size_t)count && y < card->pending->height &&
		x + count <= card->pending->width)
		memcpy(image_at(card->pending, x, y), frame.data + 21, frame.size - 21);
}

static void receive_frame(void *model, struct bytes frame, int clock_hz)
{
	struct screen *card = model;

	if (frame.size < 24 || memcmp(frame.data, "\x11\x22\x33\x44\x55\x66", 6) != 0)
		return;
	if (frame.data[12] == 0x55)
		receive_row(card, frame);
	else if (frame.data[12] == 0x0a && frame.size == 77)
		card->brightness = frame.data[13] / 255.0;
	else if (frame.data[12] == 0x01 && frame.size == 112)
		image_scale(card->shown, card->pending);
}

static void shine(const void *model, struct light *light)
{
	const struct screen *screen = model;

	for (size_t i = 0; i < screen->shown->stride * screen->shown->height; i++) {
		char color = screen->order[i % 3];

		light_hold(light, i / 3, (color == 'g') + 2 * (color == 'b'),
			screen->brightness * light_of_code(screen->shown->pixels[i]));
	}
}

const struct model_kind colorlight_model = { "colorlight", create_card, destroy,
	.receive = receive_frame, .shine = shine };
const struct model_kind framebuffer_model = { "framebuffer", create_television, destroy,
	.receive = receive_picture, .shine = shine };
