/* Flaschen-Taschen: each datagram is a binary PPM, with a place and a layer. */
#include <string.h>

#include "server/live/receiver.h"

#define LAYERS 16
#define LAYER_IDLE_NS (15 * NS_PER_S)
#define NUMBER_MAX 1000000
#define PLACE_COMMENT "#FT:"

struct flaschen {
	struct image *layers[LAYERS];
	int64_t clears_ns[LAYERS];
};

static void skip(struct bytes *rest, size_t count)
{
	*rest = (struct bytes){ rest->data + count, rest->size - count };
}

static bool scan_word(struct bytes *rest, const char *word)
{
	bool found = rest->size >= strlen(word) && memcmp(rest->data, word, strlen(word)) == 0;

	if (found)
		skip(rest, strlen(word));
	return found;
}

static bool scan_space(struct bytes *rest)
{
	bool found = rest->size && *rest->data && strchr(" \t\n\v\f\r", *rest->data);

	skip(rest, found);
	return found;
}

static bool scan_number(struct bytes *rest, int *number)
{
	int sign = scan_word(rest, "-") ? -1 : 1, value = 0;
	size_t before = rest->size;

	for (; rest->size && *rest->data >= '0' && *rest->data <= '9'; skip(rest, 1)) {
		value = 10 * value + (*rest->data - '0');
		if (value > NUMBER_MAX)
			return false;
	}
	*number = sign * value;
	return rest->size < before;
}

/* As many of x, y and the layer as there are. The protocol's own client ends them with a NUL. */
static bool read_place(struct bytes text, struct packet *packet)
{
	int *const numbers[] = { &packet->area.x, &packet->area.y, &packet->layer };

	for (size_t i = 0;; i++) {
		while (scan_space(&text))
			continue;
		if (text.size == 0 || (i > 0 && text.size == 1 && !*text.data))
			return true;
		if (i == ARRAY_LEN(numbers) || !scan_number(&text, numbers[i]))
			return false;
	}
}

/* Steps over spaces and comments to a number of the header. */
static bool scan_field(struct bytes *rest, struct packet *packet, int *number)
{
	for (;;) {
		while (scan_space(rest))
			continue;
		if (rest->size == 0 || *rest->data != '#')
			return scan_number(rest, number);

		const uint8_t *end = memchr(rest->data, '\n', rest->size);
		struct bytes comment = { rest->data,
			end ? (size_t)(end - rest->data) : rest->size };

		skip(rest, comment.size);
		if (scan_word(&comment, PLACE_COMMENT) && !read_place(comment, packet))
			return false;
	}
}

static struct packet parse(struct bytes rest)
{
	struct packet packet = { .kind = PACKET_PIXELS };
	struct rect *area = &packet.area;
	int white;

	if (!scan_word(&rest, "P6") || !scan_field(&rest, &packet, &area->width) ||
		!scan_field(&rest, &packet, &area->height) || !scan_field(&rest, &packet, &white) ||
		!scan_space(&rest) || white != 255 || area->width < 1 || area->height < 1)
		return packet_malformed("It does not start as an 8-bit binary PPM. Send each "
					"picture in one datagram.");
	if ((uint64_t)3 * area->width * area->height > rest.size)
		return packet_malformed("It has fewer pixels than its header says. Send each "
					"picture in one datagram.");
	packet.data = (struct bytes){ rest.data, (size_t)3 * area->width * area->height };
	skip(&rest, packet.data.size);
	if (!read_place(rest, &packet))
		return packet_malformed("What follows its pixels is not x, y and a layer.");
	return packet.layer >= 0 && packet.layer < LAYERS
		? packet
		: packet_malformed("Its layer is not from 0 to 15.");
}

/* Black lets the layers beneath show through. */
static void flatten(struct receiver *receiver, struct rect area)
{
	const struct flaschen *flaschen = receiver->state;
	struct image view = image_view(receiver->picture, area);

	image_fill(&view, (struct rgb){ 0 });
	for (size_t i = 0; i < LAYERS; i++) {
		for (int y = 0; flaschen->layers[i] && y < area.height; y++) {
			const uint8_t *in = image_at(flaschen->layers[i], area.x, area.y + y);

			for (int x = 0; x < area.width; x++, in += 3)
				if (in[0] || in[1] || in[2])
					memcpy(image_at(&view, x, y), in, 3);
		}
	}
}

static const char *take(
	struct receiver *receiver, const struct packet *packet, const struct arrival *arrival)
{
	struct flaschen *flaschen = receiver->state;
	struct rect sent = packet->area, seen = { .x = MAX(sent.x, 0), .y = MAX(sent.y, 0) };
	struct image sprite = { sent.width, sent.height, (size_t)3 * sent.width,
		(uint8_t *)packet->data.data };

	seen.width = MIN(sent.x + sent.width, receiver->area.width) - seen.x;
	seen.height = MIN(sent.y + sent.height, receiver->area.height) - seen.y;
	if (seen.width <= 0 || seen.height <= 0)
		return "It lies outside the input's rectangle.";
	image_ensure(&flaschen->layers[packet->layer], receiver->area.width, receiver->area.height);

	struct image to = image_view(flaschen->layers[packet->layer], seen);
	struct image from = image_view(&sprite,
		(struct rect){ seen.x - sent.x, seen.y - sent.y, seen.width, seen.height });

	image_scale(&to, &from);
	flaschen->clears_ns[packet->layer] = arrival->at_ns + LAYER_IDLE_NS;
	flatten(receiver, seen);
	/* With the next tick, so that strips which came together show together. */
	receiver_show_by(receiver, arrival->at_ns);
	return NULL;
}

static int64_t tick(struct receiver *receiver, int64_t now_ns)
{
	struct flaschen *flaschen = receiver->state;
	int64_t next_ns = INT64_MAX;

	for (size_t i = 1; i < LAYERS; i++) {
		if (!flaschen->layers[i])
			continue;
		if (now_ns < flaschen->clears_ns[i]) {
			next_ns = MIN(next_ns, flaschen->clears_ns[i]);
			continue;
		}
		image_destroy(flaschen->layers[i]);
		flaschen->layers[i] = NULL;
		flatten(receiver,
			(struct rect){ 0, 0, receiver->area.width, receiver->area.height });
		receiver_show_by(receiver, now_ns);
	}
	return next_ns;
}

static void finish(void *state)
{
	struct flaschen *flaschen = state;

	for (size_t i = 0; i < LAYERS; i++)
		image_destroy(flaschen->layers[i]);
}

const struct protocol flaschen_protocol = {
	.socket_type = SOCK_DGRAM,
	.parse = parse,
	.state_size = sizeof(struct flaschen),
	.take = take,
	.tick = tick,
	.finish = finish,
};
