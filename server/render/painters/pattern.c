/* Test patterns. Each covers the whole canvas. */
#include <stdio.h>
#include <stdlib.h>

#include "proto/os/clock.h"
#include "server/render/compose.h"
#include "server/render/painter.h"

#define DIGIT_WIDTH 3
#define DIGIT_HEIGHT 5

/* One octal digit for each row, from the top. They fit the smallest panel, and need no font. */
static const uint16_t digits[] = { 075557, 026227, 071747, 071717, 055711, 074717, 074757, 071111,
	075757, 075717 };

static const struct rgb bars[] = { { 255, 255, 255 }, { 255, 255, 0 }, { 0, 255, 255 },
	{ 0, 255, 0 }, { 255, 0, 255 }, { 255, 0, 0 }, { 0, 0, 255 }, { 0, 0, 0 } };

static void draw_bars(struct image *canvas)
{
	int count = ARRAY_LEN(bars);

	for (int i = 0; i < count; i++) {
		int left = i * canvas->width / count, right = (i + 1) * canvas->width / count;

		compose_fill(
			canvas, (struct rect){ left, 0, right - left, canvas->height }, bars[i]);
	}
}

static void draw_frame(struct image *canvas, struct rect area, struct rgb color)
{
	compose_fill(canvas, (struct rect){ area.x, area.y, area.width, 1 }, color);
	compose_fill(canvas, (struct rect){ area.x, area.y, 1, area.height }, color);
	compose_fill(
		canvas, (struct rect){ area.x, area.y + area.height - 1, area.width, 1 }, color);
	compose_fill(
		canvas, (struct rect){ area.x + area.width - 1, area.y, 1, area.height }, color);
}

static void draw_grid(struct image *canvas, int spacing, struct rgb color)
{
	for (int x = 0; x < canvas->width; x += spacing)
		compose_fill(canvas, (struct rect){ x, 0, 1, canvas->height }, color);
	for (int y = 0; y < canvas->height; y += spacing)
		compose_fill(canvas, (struct rect){ 0, y, canvas->width, 1 }, color);
	draw_frame(canvas, (struct rect){ 0, 0, canvas->width, canvas->height }, color);
}

static void draw_digit(struct image *canvas, int digit, int x, int y, int zoom, struct rgb color)
{
	for (int i = 0; i < DIGIT_WIDTH * DIGIT_HEIGHT; i++)
		if (digits[digit] >> (DIGIT_WIDTH * DIGIT_HEIGHT - 1 - i) & 1)
			compose_fill(canvas,
				(struct rect){ x + i % DIGIT_WIDTH * zoom,
					y + i / DIGIT_WIDTH * zoom, zoom, zoom },
				color);
}

static void draw_number(struct image *canvas, struct rect area, int number, struct rgb color)
{
	char text[16];
	int length = snprintf(text, sizeof text, "%d", number);
	int width = length * (DIGIT_WIDTH + 1) - 1;
	int zoom = MAX(MIN(area.width / (width + 2), area.height / (DIGIT_HEIGHT + 2)), 1);

	for (int i = 0; i < length; i++)
		draw_digit(canvas, text[i] - '0',
			area.x + (area.width - width * zoom) / 2 + i * (DIGIT_WIDTH + 1) * zoom,
			area.y + (area.height - DIGIT_HEIGHT * zoom) / 2, zoom, color);
}

/* The red corner is the top left one, which shows up a panel that is turned or mirrored. */
static void draw_panels(struct image *canvas, const struct paint *paint, struct rgb color)
{
	for (size_t i = 0; i < paint->wall->panels.count; i++) {
		const struct panel *panel = &paint->wall->panels.at[i];
		struct rect area = panel->area;

		area.x -= paint->x;
		area.y -= paint->y;
		draw_frame(canvas, area, (struct rgb){ 0, 255, 0 });
		compose_fill(
			canvas, (struct rect){ area.x, area.y, 2, 2 }, (struct rgb){ 255, 0, 0 });
		draw_number(canvas, area, panel->number, color);
	}
}

static int64_t walk_us(const struct pattern_item *item, int64_t steps)
{
	return (steps * US_PER_S + item->speed - 1) / item->speed;
}

static void draw_walk(struct image *canvas, const struct pattern_item *item, int64_t start_us,
	struct paint *paint)
{
	int64_t steps = (paint->now_us - start_us) * item->speed / US_PER_S;
	int at = (int)floor_mod(steps, (int64_t)canvas->width * canvas->height);

	compose_fill(canvas, (struct rect){ at % canvas->width, at / canvas->width, 1, 1 },
		item->color.rgb);
	paint_changes_at(paint, start_us + walk_us(item, steps + 1));
}

static void *prepare(const struct item *item, const struct render_target *target,
	int64_t *natural_us, struct error *err)
{
	if (item->pattern.pattern == PATTERN_WALK)
		*natural_us = MIN(walk_us(&item->pattern, (int64_t)target->width * target->height),
			ITEM_MAX_MS * US_PER_MS);
	return xmemdup(&item->pattern, sizeof item->pattern);
}

static void draw(const void *state, struct image *canvas, int64_t start_us, struct paint *paint)
{
	const struct pattern_item *item = state;

	image_fill(canvas, (struct rgb){ 0 });
	switch (item->pattern) {
	case PATTERN_BARS:
		draw_bars(canvas);
		break;
	case PATTERN_GRID:
		draw_grid(canvas, item->spacing, item->color.rgb);
		break;
	case PATTERN_PANELS:
		draw_panels(canvas, paint, item->color.rgb);
		break;
	case PATTERN_WALK:
		draw_walk(canvas, item, start_us, paint);
		break;
	}
}

const struct painter pattern_painter = { .prepare = prepare, .draw = draw, .release = free };
