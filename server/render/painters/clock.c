/* The painters of clocks and countdowns. */
#include <stdlib.h>

#include "server/items/timetext.h"
#include "server/render/painters/lettering.h"
#include "server/time/tzdata.h"

struct clock {
	const struct item *item;
	struct lettering *lettering;
	struct dial *dial;    /* NULL for a countdown */
	struct time_zone *tz; /* NULL for the wall's */
};

static void release(void *state)
{
	struct clock *clock = state;

	lettering_destroy(clock->lettering);
	dial_destroy(clock->dial);
	timezone_destroy(clock->tz);
	free(clock);
}

static void *prepare_clock(const struct item *item, const struct render_target *target,
	int64_t *natural_us, struct error *err)
{
	struct clock *clock = xcalloc(1, sizeof *clock);

	clock->item = item;
	clock->dial = dial_create(&item->clock, err);
	if (item->clock.timezone)
		clock->tz = tzdata_load(item->clock.timezone, err);
	if (!clock->dial || (item->clock.timezone && !clock->tz)) {
		release(clock);
		return NULL;
	}
	clock->lettering = lettering_create(&item->clock.style, target);
	return clock;
}

/* A dial keeps state, so the clock's own is for the wall alone, and a preview makes another. */
static void read_time(const struct clock *clock, const struct time_zone *tz, struct paint *paint,
	char words[TIMETEXT_SIZE])
{
	struct dial *own =
		paint->patient ? dial_create(&clock->item->clock, &paint->failure) : NULL;

	if (own || !paint->patient)
		paint_changes_at(
			paint, dial_read(own ? own : clock->dial, tz, paint->now_us, words));
	dial_destroy(own);
}

static void draw_clock(
	const void *state, struct image *canvas, int64_t start_us, struct paint *paint)
{
	const struct clock *clock = state;
	const struct time_zone *tz = clock->tz ? clock->tz : paint->tz;
	char words[TIMETEXT_SIZE] = "--:--";

	if (paint->timeless)
		return;
	if (!timezone_is_missing(tz))
		read_time(clock, tz, paint, words);
	lettering_draw(clock->lettering, paint->fonts, words, canvas);
}

static void *prepare_countdown(const struct item *item, const struct render_target *target,
	int64_t *natural_us, struct error *err)
{
	struct clock clock = { .item = item,
		.lettering = lettering_create(&item->countdown.style, target) };

	return xmemdup(&clock, sizeof clock);
}

static void draw_countdown(
	const void *state, struct image *canvas, int64_t start_us, struct paint *paint)
{
	const struct clock *clock = state;
	const struct countdown_item *countdown = &clock->item->countdown;
	int64_t to_us = countdown->to_us ? countdown->to_us
					 : start_us + clock->item->duration_ms * US_PER_MS;
	char words[TIMETEXT_SIZE];
	int64_t holds_us = timetext_countdown(countdown, to_us - paint->now_us, words);

	if (paint->timeless)
		return;
	if (holds_us != INT64_MAX)
		paint_changes_at(paint, paint->now_us + holds_us);
	lettering_draw(clock->lettering, paint->fonts, words, canvas);
}

const struct painter clock_painter = {
	.prepare = prepare_clock, .draw = draw_clock, .release = release
};
const struct painter countdown_painter = {
	.prepare = prepare_countdown, .draw = draw_countdown, .release = release
};
