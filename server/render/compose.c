#include "server/render/compose.h"

#include <string.h>

struct rect compose_clip(struct rect area, int width, int height)
{
	int left = CLAMP(area.x, 0, width), right = CLAMP(area.x + area.width, left, width);
	int top = CLAMP(area.y, 0, height), bottom = CLAMP(area.y + area.height, top, height);

	return (struct rect){ left, top, right - left, bottom - top };
}

void compose_fill(struct image *canvas, struct rect area, struct rgb color)
{
	area = compose_clip(area, canvas->width, canvas->height);
	if (area.width == 0 || area.height == 0)
		return;

	struct image view = image_view(canvas, area);

	image_fill(&view, color);
}

void compose_mix(struct image *canvas, const struct image *other, int weight)
{
	/* In 256ths the sums fit 16 bits, which lets the compiler do many at once. */
	uint16_t theirs = (uint16_t)((weight + 128) >> 8), ours = 256 - theirs;
	int count = canvas->width * 3;

	for (int y = 0; y < canvas->height; y++) {
		uint8_t *restrict to = image_at(canvas, 0, y);
		const uint8_t *restrict from = image_at(other, 0, y);

		for (int i = 0; i < count; i++)
			to[i] = (uint16_t)(to[i] * ours + from[i] * theirs + 128) >> 8;
	}
}

/* Copies a band of `length` columns, or rows. The two pictures may be the same one. */
static void move_band(
	struct image *canvas, int to, const struct image *source, int from, int length, bool rows)
{
	for (int y = 0; !rows && y < canvas->height; y++)
		memmove(image_at(canvas, to, y), image_at(source, from, y), (size_t)length * 3);
	for (int i = 0; rows && i < length; i++) {
		int y = to > from ? length - 1 - i : i;

		memmove(image_at(canvas, 0, to + y), image_at(source, 0, from + y),
			(size_t)canvas->width * 3);
	}
}

void compose_transition(struct image *canvas, const struct image *incoming,
	const struct transition *transition, int progress)
{
	enum direction direction = transition->direction;
	bool rows = direction == DIRECTION_UP || direction == DIRECTION_DOWN;
	bool from_far_edge = direction == DIRECTION_LEFT || direction == DIRECTION_UP;
	int side = rows ? canvas->height : canvas->width;
	int entered = side * progress / COMPOSE_FULL, rest = side - entered;
	int entry = from_far_edge ? rest : 0;

	if (transition->type == TRANSITION_FADE) {
		compose_mix(canvas, incoming, progress);
	} else if (transition->type == TRANSITION_WIPE) {
		move_band(canvas, entry, incoming, entry, entered, rows);
	} else {
		move_band(canvas, from_far_edge ? 0 : entered, canvas, from_far_edge ? entered : 0,
			rest, rows);
		move_band(canvas, entry, incoming, rest - entry, entered, rows);
	}
}
