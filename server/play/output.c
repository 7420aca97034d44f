#include "server/play/output.h"

#include <math.h>
#include <stdlib.h>

#include "server/wall/cut.h"
#include "server/wall/shading.h"

/* The last frame stands in for a picture that is still being decoded, but not for long. */
#define MISSING_PATIENCE_US (500 * US_PER_MS)
#define MISSING_RETRY_US (5 * US_PER_MS)
#define PANELS_A_RUN 8

void output_retarget(
	struct output *output, const struct screen *screen, uint64_t serial, int64_t horizon_us)
{
	bool first = !output->screen;

	output->layout_changed |= first || output->screen->wall != screen->wall ||
		show_changed_kinds(output->screen->show, screen->show) & KIND_BIT(KIND_NODE);
	output->wanted_serial = serial;
	output->screen = screen;
	output->pace = (struct pace){
		.fps = screen->wall->fps,
		.wanted_us = first ? horizon_us : MIN(output->pace.wanted_us, horizon_us),
		.hurried = true,
	};
}

struct canvas_loan *output_lend(struct output *output)
{
	if (!output->loan)
		output->loan = xmemdup(&(struct canvas_loan){ .canvas = output->canvas },
			sizeof(struct canvas_loan));
	ref_hold(&output->loan->ref);
	return output->loan;
}

void canvas_loan_return(struct canvas_loan *loan)
{
	if (!loan || !ref_release(&loan->ref))
		return;
	image_destroy(loan->canvas);
	free(loan);
}

/* Gives the canvas to use again; or NULL if it is still out, and so left to its last reader. */
static struct image *recall_canvas(struct output *output)
{
	struct canvas_loan *loan = output->loan;

	output->loan = NULL;
	if (loan && !ref_release(&loan->ref))
		return NULL;
	free(loan);
	return output->canvas;
}

void output_finish(struct output *output)
{
	play_tracker_break(&output->tracker);
	live_frames_clear(&output->live_frames);
	free(output->panel_amps);
	image_destroy(recall_canvas(output));
	image_destroy(output->next);
	image_destroy(output->held);
}

void output_select_live(struct output *output, const struct live_frames *all)
{
	/* A spare node may have the name of a wall. */
	if (!output->screen->spare_node)
		output->pace.fed |=
			live_frames_select(&output->live_frames, all, output->screen->wall);
}

/* A frozen wall keeps its picture of the show through edits, and beneath alerts. */
static void draw_frozen(struct output *output, int64_t frozen_us, struct paint *paint)
{
	const struct wall *wall = output->screen->wall;

	if (image_ensure(&output->held, wall->width, wall->height) ||
		frozen_us != output->frozen_us) {
		struct paint then = { paint->show, paint->fonts, .now_us = frozen_us,
			.next_us = INT64_MAX };

		screen_draw_show(output->screen, output->held, &then);
		paint->missing |= then.missing;
		output->frozen_us = then.missing ? 0 : frozen_us;
	}
	image_scale(output->next, output->held);
}

/* From the bottom up. */
static void draw_layers(struct output *output, struct paint *paint)
{
	const struct screen *screen = output->screen;
	int64_t frozen_us = screen_frozen_us(screen);

	/* The slot sets the brightness even when its picture is not seen. */
	paint_changes_at(paint, screen_at(screen, paint->now_us).slot.end_us);
	if (frozen_us)
		draw_frozen(output, frozen_us, paint);
	else if (!output->taken_over && !screen_is_covered(screen, paint->now_us))
		screen_draw_show(screen, output->next, paint);
	live_frames_draw(&output->live_frames, screen->wall, output->next);
	screen_draw_alert(screen, output->next, paint);
}

/* Live pixels do not wait for the show's decoder: they go over the last frame. */
static bool draw_live_frames_alone(struct output *output, int64_t at_us)
{
	if (!output->live_frames.count || !output->canvas ||
		screen_alert(output->screen, at_us).alert)
		return false;
	image_scale(output->next, output->canvas);
	live_frames_draw(&output->live_frames, output->screen->wall, output->next);
	return true;
}

bool output_draw(struct output *output, struct paint paint)
{
	int64_t at_us = paint.now_us;

	paint.next_us = INT64_MAX;
	image_ensure(&output->next, output->screen->wall->width, output->screen->wall->height);
	output->taken_over = live_frames_cover(&output->live_frames, output->screen->wall);
	output->pace.fed = false;
	output->pace.drawn_us = at_us;
	draw_layers(output, &paint);
	output->whole = !paint.missing && paint.failure.code == ERROR_NONE;
	output->pace.hurried = paint.missing;
	if (!paint.missing) {
		output->pace.wanted_us = MAX(paint.next_us, at_us + 1);
		output->missing_since_us = 0;
		return true;
	}
	output->pace.wanted_us = at_us + MISSING_RETRY_US;
	if (!output->missing_since_us || output->missing_since_us > at_us)
		output->missing_since_us = at_us;
	return at_us - output->missing_since_us > MISSING_PATIENCE_US ||
		draw_live_frames_alone(output, at_us);
}

static bool area_changed(const struct output *output, struct rect area)
{
	struct image was = image_view(output->canvas, area), is = image_view(output->next, area);

	return !image_equal(&was, &is);
}

/* What `next` would draw at full brightness. Only panels that have changed are measured again. */
static double measure_amps(struct output *output, bool all)
{
	const struct wall *wall = output->screen->wall;
	double total = 0;

	if (all)
		output->panel_amps =
			xrealloc(output->panel_amps, wall->panels.count + 1, sizeof(double));
	for (size_t i = 0; i < wall->panels.count; i++) {
		const struct panel *panel = &wall->panels.at[i];
		const struct node *node = show_find_node(output->screen->show, panel->node);

		if (!node)
			continue;
		if (all || area_changed(output, wall_panel_area(wall, panel)))
			output->panel_amps[i] =
				power_panel_amps(&output->meter, output->next, wall, panel, node);
		total += output->panel_amps[i];
	}
	return total;
}

/* Whoever types at a dark sign must see what they type, as they would an alert. */
static int brightness_at(const struct output *output, int64_t at_us)
{
	const struct live_frames *live_frames = &output->live_frames;
	int brightness = screen_brightness(output->screen, at_us);

	if (brightness || !live_frames->count ||
		!live_frames->at[live_frames->count - 1]->input->is_editor)
		return brightness;
	return output->screen->wall->brightness ? output->screen->wall->brightness : 100;
}

static struct exposure expose(struct output *output, bool is_new, int64_t at_us)
{
	double budget_amps = output->screen->wall->budget_amps;
	double amps = budget_amps > 0 ? measure_amps(output, is_new) : 0;
	int64_t rise_us = limiter_step(&output->limiter, budget_amps, amps, at_us);
	int wanted = brightness_at(output, at_us) * LINK_LEVEL_FULL / 100;

	output->pace.wanted_us = MIN(output->pace.wanted_us, rise_us);
	return (struct exposure){ wanted,
		MIN(wanted, (int)(output->limiter.cap * LINK_LEVEL_FULL)) };
}

struct cutting {
	const struct output *output;
	bool all;
	int64_t show_at_ns;
	struct inbox packets;
};

static void cut_run(void *context, size_t run, struct fonts *fonts)
{
	struct cutting *cutting = context;
	const struct output *output = cutting->output;
	const struct wall *wall = output->screen->wall;

	for (size_t i = run * PANELS_A_RUN; i < MIN((run + 1) * PANELS_A_RUN, wall->panels.count);
		i++) {
		const struct panel *panel = &wall->panels.at[i];
		const struct node *node = show_find_node(output->screen->show, panel->node);
		struct rect area = wall_panel_area(wall, panel);

		if (!node || !node->takes_pixels || !(cutting->all || area_changed(output, area)))
			continue;

		struct image *tile = cut_tile(output->next, area, panel, node->width, node->height);
		struct shading shading =
			shading_of(&panel->calibration, output->next_exposure.level);

		inbox_add(&cutting->packets,
			&tile_packet_create(panel->node, tile, shading, cutting->show_at_ns)
				 ->entry);
		image_destroy(tile);
	}
}

struct inbox_entry *output_cut(
	struct output *output, struct draw_pool *pool, int64_t at_us, int64_t show_at_ns)
{
	size_t runs = (output->screen->wall->panels.count + PANELS_A_RUN - 1) / PANELS_A_RUN;

	output->next_exposure = expose(output, output->layout_changed, at_us);

	struct cutting cutting = { output,
		output->layout_changed || output->next_exposure.level != output->exposure.level,
		.show_at_ns = show_at_ns };

	if (pool)
		draw_pool_run(pool, runs, cut_run, &cutting, true);
	for (size_t run = 0; !pool && run < runs; run++)
		cut_run(&cutting, run, NULL);
	return inbox_take(&cutting.packets);
}

void output_flip(struct output *output, uint64_t serial)
{
	struct image *old = recall_canvas(output);

	output->canvas = output->next;
	output->next = old;
	output->exposure = output->next_exposure;
	output->drawn_serial = serial;
	output->layout_changed = false;
}
