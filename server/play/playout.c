#include "server/play/playout.h"

#include <stdlib.h>

#include "server/link/online_set.h"
#include "server/values/variable.h"

/* How soon a step of the calendar clock is noticed, and the least that counts as one. */
#define LONGEST_SLEEP_US (250 * US_PER_MS)
#define CLOCK_STEP_US (5 * US_PER_MS)
#define TRACK_EVERY_NS (200 * NS_PER_MS)
/* Less work than this is done sooner than another thread could be woken to share it. */
#define WORTH_SHARING_NS (2 * NS_PER_MS)

struct playout {
	struct playout_options options;
	struct draw_pool *pool;
	int64_t calendar_offset_us; /* the calendar clock less the monotonic one */
	int64_t tracked_ns;

	const struct snapshot *snapshot;
	struct live_frames *live_frames;
	json_t *online;
	struct output **outputs; /* one for each of the snapshot's screens */
	size_t count;

	LIST_OF(struct output *) due;
	bool share_tiles; /* of the one output that is due */
};

static int64_t now_us(const struct playout *playout)
{
	return playout->options.clocks->monotonic_ns() / NS_PER_US + playout->calendar_offset_us;
}

static int64_t horizon_us(const struct playout *playout)
{
	return now_us(playout) + playout->options.lead_us;
}

/* The two clocks slew together, so their offset holds until the calendar is set. */
static void follow_clock(struct playout *playout)
{
	int64_t before_us = now_us(playout);
	int64_t calendar_us = playout->options.clocks->calendar_us();
	int64_t after_us = now_us(playout);

	if (calendar_us > before_us - CLOCK_STEP_US && calendar_us < after_us + CLOCK_STEP_US)
		return;
	playout->calendar_offset_us += calendar_us - after_us;
	for (size_t i = 0; i < playout->count; i++) {
		playout->outputs[i]->pace.wanted_us = horizon_us(playout);
		playout->outputs[i]->pace.drawn_us = 0;
		play_tracker_break(&playout->outputs[i]->tracker);
	}
}

static void track(const struct playout *playout, struct output *output, bool recount)
{
	const struct wall *wall = output->screen->wall;

	if (!output->screen->spare_node)
		play_tracker_tick(&output->tracker, now_us(playout), (int)wall->panels.count,
			recount ? online_set_count(playout->online, wall)
				: output->tracker.panels_online);
}

/* A still picture has no frames to count its time by. */
static void track_all(struct playout *playout, bool recount)
{
	playout->tracked_ns = playout->options.clocks->monotonic_ns();
	for (size_t i = 0; i < playout->count; i++)
		track(playout, playout->outputs[i], recount);
}

struct playout *playout_create(struct playout_options options)
{
	struct playout *playout = xcalloc(1, sizeof *playout);

	playout->options = options;
	playout->pool = draw_pool_create(options.fonts);
	playout->live_frames = xcalloc(1, sizeof *playout->live_frames);
	return playout;
}

static void drop_output(const struct playout *playout, struct output *output)
{
	track(playout, output, false);
	output_finish(output);
	free(output);
}

void playout_destroy(struct playout *playout)
{
	draw_pool_destroy(playout->pool);
	for (size_t i = 0; i < playout->count; i++)
		drop_output(playout, playout->outputs[i]);
	free(playout->outputs);
	free(playout->due.at);
	json_decref(playout->online);
	live_frames_destroy(playout->live_frames);
	snapshot_release(playout->snapshot);
	free(playout);
}

static void retarget(
	const struct playout *playout, struct output *output, const struct screen *screen)
{
	output->tracker.play_log = playout->options.play_log;
	output_retarget(output, screen, playout->snapshot->serial, horizon_us(playout));
	output_select_live(output, playout->live_frames);
	track(playout, output, output->layout_changed);
}

/* Both lists are in one order, and a screen that an edit did not touch has the same address. */
static void follow_screens(struct playout *playout, const struct screens *screens)
{
	struct output **outputs = xcalloc(screens->count, sizeof *outputs);
	struct output **old = playout->outputs;
	size_t kept = 0;

	for (size_t i = 0; i < screens->count; i++) {
		const struct screen *screen = screens->at[i];

		while (kept < playout->count && screens_compare(old[kept]->screen, screen) < 0)
			drop_output(playout, old[kept++]);
		outputs[i] =
			kept < playout->count && screens_compare(old[kept]->screen, screen) == 0
			? old[kept++]
			: xcalloc(1, sizeof(struct output));
		if (outputs[i]->screen != screen)
			retarget(playout, outputs[i], screen);
	}
	while (kept < playout->count)
		drop_output(playout, old[kept++]);
	free(old);
	playout->outputs = outputs;
	playout->count = screens->count;
	playout->due.at = xrealloc(playout->due.at, screens->count + 1, sizeof *outputs);
}

static void follow_values(const struct playout *playout, const struct show *before)
{
	json_t *changed = variables_changed(before, playout->snapshot->show);

	for (size_t i = 0; json_object_size(changed) && i < playout->count; i++) {
		struct output *output = playout->outputs[i];

		if (variables_overlap(output->screen->mentions, changed))
			retarget(playout, output, output->screen);
	}
	json_decref(changed);
}

const struct snapshot *playout_set_snapshot(
	struct playout *playout, const struct snapshot *snapshot)
{
	const struct snapshot *old = playout->snapshot;

	follow_clock(playout);
	playout->snapshot = snapshot;
	if (!old || old->screens != snapshot->screens)
		follow_screens(playout, snapshot->screens);
	if (old)
		follow_values(playout, old->show);
	return old;
}

void playout_set_live(struct playout *playout, struct live_frames *live_frames)
{
	live_frames_destroy(playout->live_frames);
	playout->live_frames = live_frames;
	for (size_t i = 0; i < playout->count; i++)
		output_select_live(playout->outputs[i], live_frames);
}

void playout_set_online(struct playout *playout, json_t *online)
{
	json_decref(playout->online);
	playout->online = online;
	track_all(playout, true);
}

static void play_frame(void *context, size_t index, struct fonts *fonts)
{
	const struct playout *playout = context;
	const struct playout_options *options = &playout->options;
	struct output *output = playout->due.at[index];
	int64_t start_us = horizon_us(playout);
	int64_t at_us = pace_next_us(&output->pace, start_us);

	if (at_us > start_us ||
		!output_draw(
			output, (struct paint){ playout->snapshot->show, fonts, .now_us = at_us }))
		return;

	/* Live pixels are already late, and take no time to draw, so they get half the lead. */
	int64_t show_us = at_us - (output->taken_over ? options->lead_us / 2 : 0);

	options->post(options->context,
		output_cut(output, playout->share_tiles ? playout->pool : NULL, at_us,
			(show_us - playout->calendar_offset_us) * NS_PER_US));
	output->tracker.taken_over = output->taken_over;
	if (!output->screen->spare_node)
		play_tracker_frame(&output->tracker, output->screen, at_us, output->whole);
	output_flip(output, playout->snapshot->serial);
	output->cost_ns = (horizon_us(playout) - start_us) * NS_PER_US;
}

/* Returns the instant of the output's next frame. */
static int64_t next_frame_us(const struct playout *playout, struct output *output, int64_t due_us)
{
	/* A third of the lead is left for the way to the boards. Live pixels have none to spare. */
	output->pace.grace_us = output->taken_over ? 0 : playout->options.lead_us * 2 / 3;
	return pace_next_us(&output->pace, due_us);
}

int64_t playout_run(struct playout *playout)
{
	follow_clock(playout);
	if (playout->options.clocks->monotonic_ns() - playout->tracked_ns >= TRACK_EVERY_NS)
		track_all(playout, false);

	int64_t due_us = horizon_us(playout), next_us = due_us + LONGEST_SLEEP_US, cost_ns = 0;

	playout->due.count = 0;
	for (size_t i = 0; i < playout->count; i++) {
		struct output *output = playout->outputs[i];
		int64_t at_us = next_frame_us(playout, output, due_us);

		if (at_us > due_us) {
			next_us = MIN(next_us, at_us);
		} else {
			playout->due.at[playout->due.count++] = output;
			cost_ns += output->cost_ns;
		}
	}
	playout->share_tiles = playout->due.count == 1 && cost_ns >= WORTH_SHARING_NS;
	draw_pool_run(playout->pool, playout->due.count, play_frame, playout,
		cost_ns >= WORTH_SHARING_NS);
	for (size_t i = 0; i < playout->due.count; i++) {
		int64_t at_us = next_frame_us(playout, playout->due.at[i], due_us);

		next_us = MIN(next_us, at_us);
	}
	return (next_us - playout->options.lead_us - playout->calendar_offset_us) * NS_PER_US;
}

bool playout_lend(struct playout *playout, const char *wall, uint64_t serial,
	struct canvas_loan **loan, struct exposure *exposure)
{
	if (!playout->snapshot || playout->snapshot->serial < serial)
		return false;

	size_t index = screens_locate(playout->snapshot->screens, wall, false);
	struct output *output = index < playout->count ? playout->outputs[index] : NULL;

	*loan = NULL;
	if (!output)
		return true;
	/* Later changes need not be waited for, or a stream of them would never let it through. */
	if (!output->canvas || output->drawn_serial < MIN(output->wanted_serial, serial))
		return false;
	*loan = output_lend(output);
	*exposure = output->exposure;
	return true;
}
