#include "server/wall/power.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "proto/os/clock.h"
#include "proto/pixel/cover.h"
#include "server/wall/cut.h"

/* Longer than a blink, or a flash in a film. */
#define HOLD_US (2000 * US_PER_MS)
#define DOUBLING_US (2000 * US_PER_MS)

/* A scanned board lights few of its pixels at once. This makes about 4 A for 64x32. */
#define SCANNED_PIXEL_AMPS 0.002
/* Three LEDs of 20 mA that never rest. */
#define STRIP_PIXEL_AMPS 0.06

static const struct appetite {
	const char *board;
	double pixel_amps;
	bool on_or_off; /* its LEDs have no shades */
} appetites[] = {
	{ "hub12", SCANNED_PIXEL_AMPS, true },
	{ "hub08", SCANNED_PIXEL_AMPS, true },
	{ "serial-column", SCANNED_PIXEL_AMPS, true },
	{ "latch-bus", SCANNED_PIXEL_AMPS, true },
	{ "direct-matrix", SCANNED_PIXEL_AMPS, true },
	{ "bicolor", SCANNED_PIXEL_AMPS, true },
	{ "max7219", 0.005, true },
	{ "ws2812", STRIP_PIXEL_AMPS, false },
	{ "ddp", STRIP_PIXEL_AMPS, false },
	{ "e131", STRIP_PIXEL_AMPS, false },
	{ "artnet", STRIP_PIXEL_AMPS, false },
	{ "framebuffer", 0, false },
	{ "tv-wall", 0, false },
};

static struct appetite appetite_of(const struct node *node)
{
	const char *board = node->board + strspn(node->board, " ");

	for (size_t i = 0; i < ARRAY_LEN(appetites); i++)
		if (strncasecmp(board, appetites[i].board, strlen(appetites[i].board)) == 0)
			return appetites[i];
	return (struct appetite){ .pixel_amps = SCANNED_PIXEL_AMPS };
}

double power_full_white_amps(const struct panel *panel, const struct node *node)
{
	if (panel->calibration.full_white_amps > 0)
		return panel->calibration.full_white_amps;
	return appetite_of(node).pixel_amps * node->width * node->height;
}

static enum shades shades_of(const struct node *node)
{
	if (!appetite_of(node).on_or_off)
		return SHADES_SMOOTH;

	const char *option = strcasestr(node->board, "dither");

	/* The node has accepted the value, so it is yes, no, 1 or 0. */
	return option && strcspn(option, "1yY") < strcspn(option, ",") ? SHADES_PATTERNED
								       : SHADES_NONE;
}

static void meter_set(struct meter *meter, double gamma, enum shades shades)
{
	if (meter->gamma == gamma && meter->shades == shades)
		return;
	meter->gamma = gamma;
	meter->shades = shades;
	for (int code = 0; code < 256; code++)
		meter->light[code] = (float)(shades == SHADES_SMOOTH
				? pow(code / 255.0, gamma)
				: cover_share(code, gamma, shades == SHADES_PATTERNED));
}

/* From 0 for black to 1 for white at full gain. */
static double mean_light(const struct meter *meter, const struct image *tile, const double *gain)
{
	double red = 0, green = 0, blue = 0;

	for (int y = 0; y < tile->height; y++) {
		const uint8_t *pixel = image_at(tile, 0, y);

		for (int x = 0; x < tile->width; x++, pixel += 3) {
			red += meter->light[pixel[0]];
			green += meter->light[pixel[1]];
			blue += meter->light[pixel[2]];
		}
	}
	return (red * gain[0] + green * gain[1] + blue * gain[2]) / 3 / tile->width / tile->height;
}

/* The same for on-or-off LEDs, where a pixel of any bright colour draws as much as a white one. */
static double mean_cover(const struct meter *meter, const struct image *tile, const double *gain)
{
	double lit = 0;

	for (int y = 0; y < tile->height; y++)
		for (int x = 0; x < tile->width; x++)
			lit += meter->light[cover_code(image_at(tile, x, y))];
	return lit * cover_gain(gain) / tile->width / tile->height;
}

double power_panel_amps(struct meter *meter, const struct image *canvas, const struct wall *wall,
	const struct panel *panel, const struct node *node)
{
	const struct calibration *calibration = &panel->calibration;
	struct image *tile =
		cut_tile(canvas, wall_panel_area(wall, panel), panel, node->width, node->height);

	meter_set(meter, calibration->gamma, shades_of(node));

	double light = meter->shades == SHADES_SMOOTH
		? mean_light(meter, tile, calibration->gain.of)
		: mean_cover(meter, tile, calibration->gain.of);

	image_destroy(tile);
	return light * calibration->brightness / 100 * power_full_white_amps(panel, node);
}

int64_t limiter_step(struct limiter *limiter, double budget_amps, double amps, int64_t at_us)
{
	double ceiling = budget_amps > 0 && amps > budget_amps ? budget_amps / amps : 1;

	if (budget_amps != limiter->budget_amps || limiter->cap == 0)
		*limiter = (struct limiter){ budget_amps, ceiling, .pressed = true };
	/* The second case is a calendar clock that was set back. */
	if (limiter->pressed || limiter->rise_us > at_us + HOLD_US)
		limiter->rise_us = at_us + HOLD_US;
	if (at_us > limiter->rise_us) {
		limiter->cap *= exp2((double)(at_us - limiter->rise_us) / DOUBLING_US);
		limiter->rise_us = at_us;
	}
	limiter->pressed = limiter->cap >= ceiling;
	limiter->cap = MIN(limiter->cap, ceiling);
	return limiter->pressed ? INT64_MAX : limiter->rise_us + 1;
}
