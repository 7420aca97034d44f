#include "server/play/projector.h"

#include "server/link/census.h"
#include <stdatomic.h>
#include <stdlib.h>

/* How soon a step of the calendar clock is noticed, and the least that counts as one. */
#define LONGEST_SLEEP_US (250 * US_PER_MS)
#define CLOCK_STEP_US (5 * US_PER_MS)
#define TALLY_EVERY_NS (200 * NS_PER_MS)
#define CANVAS_TIMEOUT_NS (10 * NS_PER_S)

struct projector {
	struct control *control;
	struct link *link;
	struct recorder *recorder;
	int64_t lead_us;
	int64_t tallied_ns;
	pthread_t thread;
	atomic_bool turned;
	int64_t calendar_offset_us; /* the calendar clock less the monotonic one */

	/* Guards what others read: the flags, the feeds, the snapshot, and each output's canvas. */
	pthread_mutex_t mutex;
	pthread_cond_t wake, drawn;
	bool show_changed, fed, stopping;
	struct feeds feeds;
	const struct snapshot *snapshot;
	struct output *outputs; /* one for each of the snapshot's screens */
};

static int64_t horizon_us(const struct projector *projector)
{
	return clock_monotonic_ns() / NS_PER_US + projector->calendar_offset_us +
		projector->lead_us;
}

/* The two clocks slew together, so their offset holds until the calendar is set. */
static void follow_clock(struct projector *projector)
{
	int64_t before_us = clock_monotonic_ns() / NS_PER_US;
	int64_t calendar_us = clock_calendar_us();
	int64_t after_us = clock_monotonic_ns() / NS_PER_US;
	int64_t expected_us = calendar_us - projector->calendar_offset_us;

	if (expected_us > before_us - CLOCK_STEP_US && expected_us < after_us + CLOCK_STEP_US)
		return;
	projector->calendar_offset_us = calendar_us - after_us;
	for (size_t i = 0; projector->snapshot && i < projector->snapshot->screens.count; i++) {
		projector->outputs[i].pace.wanted_us = horizon_us(projector);
		projector->outputs[i].pace.drawn_us = 0;
		tally_break(&projector->outputs[i].tally);
	}
}

static void drop_outputs(struct projector *projector)
{
	for (size_t i = 0; projector->snapshot && i < projector->snapshot->screens.count; i++)
		output_finish(&projector->outputs[i]);
	free(projector->outputs);
	snapshot_release(projector->snapshot);
}

static void follow_show(struct projector *projector)
{
	const struct snapshot *snapshot = control_snapshot(projector->control);
	struct output *outputs = xcalloc(snapshot->screens.count, sizeof *outputs);

	for (size_t i = 0; i < snapshot->screens.count; i++) {
		const struct screen *old =
			snapshot_counterpart(projector->snapshot, &snapshot->screens.at[i]);

		if (old) {
			struct output *kept =
				&projector->outputs[old - projector->snapshot->screens.at];

			outputs[i] = *kept;
			*kept = (struct output){ 0 };
		}
		outputs[i].tally.recorder = projector->recorder;
		output_retarget(&outputs[i], &snapshot->screens.at[i], horizon_us(projector));
	}
	drop_outputs(projector);
	projector->snapshot = snapshot;
	projector->outputs = outputs;
	projector->show_changed = false;
	pthread_cond_broadcast(&projector->drawn);
}

static void follow_feeds(struct projector *projector)
{
	for (size_t i = 0; i < projector->snapshot->screens.count; i++)
		output_feed(&projector->outputs[i], &projector->feeds);
	projector->fed = false;
}

static void play_frame(struct projector *projector, struct output *output, int64_t at_us)
{
	if (!output_draw(output, at_us))
		return;

	/* Live pixels are already late, and take no time to draw, so they get half the lead. */
	int64_t show_us = at_us - (output->taken_over ? projector->lead_us / 2 : 0);

	output->tally.taken_over = output->taken_over;
	link_post(projector->link,
		output_cut(output, projector->snapshot->generation, at_us,
			(show_us - projector->calendar_offset_us) * NS_PER_US));
	if (!output->screen->spare_node)
		tally_frame(&output->tally, output->screen, at_us, output->whole);
	pthread_mutex_lock(&projector->mutex);
	output_flip(output, projector->snapshot->generation);
	pthread_cond_broadcast(&projector->drawn);
	pthread_mutex_unlock(&projector->mutex);
}

/* Plays what is due, and returns the instant of the next frame. */
static int64_t play_due_frames(struct projector *projector)
{
	int64_t next_us = horizon_us(projector) + LONGEST_SLEEP_US;

	for (size_t i = 0; i < projector->snapshot->screens.count; i++) {
		struct output *output = &projector->outputs[i];

		/* A third of the lead is left for the way to the boards. Live pixels have none to
		 * spare. */
		output->pace.grace_us = output->taken_over ? 0 : projector->lead_us * 2 / 3;

		int64_t due_us = horizon_us(projector), at_us = pace_next_us(&output->pace, due_us);

		if (at_us <= due_us) {
			play_frame(projector, output, at_us);
			at_us = pace_next_us(&output->pace, due_us);
		}
		next_us = MIN(next_us, at_us);
	}
	return next_us;
}

/* A still picture has no frames to count its time by. */
static void tick_tallies(struct projector *projector)
{
	projector->tallied_ns = clock_monotonic_ns();
	for (size_t i = 0; projector->snapshot && i < projector->snapshot->screens.count; i++) {
		const struct wall *wall = projector->snapshot->screens.at[i].wall;

		tally_tick(&projector->outputs[i].tally,
			projector->tallied_ns / NS_PER_US + projector->calendar_offset_us,
			(int)wall->panels.count, census_online(projector->link, wall));
	}
}

static void *run(void *context)
{
	struct projector *projector = context;

	pthread_mutex_lock(&projector->mutex);
	while (!projector->stopping) {
		projector->turned = true;
		follow_clock(projector);

		bool changed = projector->show_changed;

		if (changed)
			follow_show(projector);
		if (changed || projector->fed)
			follow_feeds(projector);
		pthread_mutex_unlock(&projector->mutex);
		if (changed || clock_monotonic_ns() - projector->tallied_ns >= TALLY_EVERY_NS)
			tick_tallies(projector);

		int64_t wake_us = play_due_frames(projector) - projector->lead_us -
			projector->calendar_offset_us;

		pthread_mutex_lock(&projector->mutex);
		if (!projector->show_changed && !projector->fed && !projector->stopping)
			clock_cond_wait(&projector->wake, &projector->mutex, wake_us * NS_PER_US);
	}
	pthread_mutex_unlock(&projector->mutex);
	tick_tallies(projector);
	return NULL;
}

static void raise_flag(struct projector *projector, bool *flag)
{
	pthread_mutex_lock(&projector->mutex);
	*flag = true;
	pthread_cond_signal(&projector->wake);
	pthread_mutex_unlock(&projector->mutex);
}

static void show_changed(void *context)
{
	struct projector *projector = context;

	raise_flag(projector, &projector->show_changed);
}

struct projector *projector_create(
	struct control *control, struct link *link, struct recorder *recorder, int64_t lead_us)
{
	struct projector *projector = xcalloc(1, sizeof *projector);

	projector->control = control;
	projector->link = link;
	projector->recorder = recorder;
	projector->lead_us = lead_us;
	projector->show_changed = true;
	pthread_mutex_init(&projector->mutex, NULL);
	clock_cond_init(&projector->wake);
	clock_cond_init(&projector->drawn);
	control_watch(control, show_changed, projector);
	projector->thread = xthread("frames", run, projector);
	return projector;
}

void projector_destroy(struct projector *projector)
{
	if (!projector)
		return;
	control_unwatch(projector->control, projector);
	raise_flag(projector, &projector->stopping);
	pthread_join(projector->thread, NULL);
	drop_outputs(projector);
	free(projector);
}

bool projector_has_turned(struct projector *projector)
{
	return atomic_exchange(&projector->turned, false);
}

void projector_feed(struct projector *projector, const struct input *input, const struct feed *feed)
{
	pthread_mutex_lock(&projector->mutex);
	feed = feeds_swap(&projector->feeds, input, feed);
	pthread_mutex_unlock(&projector->mutex);
	raise_flag(projector, &projector->fed);
	feed_release(feed);
}

void projector_feeds(struct projector *projector, const struct wall *wall, struct feeds *feeds)
{
	pthread_mutex_lock(&projector->mutex);
	feeds_select(feeds, &projector->feeds, wall);
	pthread_mutex_unlock(&projector->mutex);
}

/* True once there is an answer: a loan of the canvas, or none because there is no such wall. */
static bool try_canvas(struct projector *projector, const char *wall, uint64_t generation,
	struct canvas_loan **loan, struct exposure *exposure, struct error *err)
{
	if (!projector->snapshot || projector->snapshot->generation < generation)
		return false;
	if (!show_need(projector->snapshot->show, KIND_WALL, wall, err))
		return true;

	struct output *output = &projector->outputs[snapshot_screen(projector->snapshot, wall) -
		projector->snapshot->screens.at];

	if (output->drawn_generation < generation)
		return false;
	*loan = output_lend(output);
	if (exposure)
		*exposure = output->exposure;
	return true;
}

struct image *projector_canvas(
	struct projector *projector, const char *wall, struct exposure *exposure, struct error *err)
{
	const struct snapshot *newest = control_snapshot(projector->control);
	int64_t deadline_ns = clock_monotonic_ns() + CANVAS_TIMEOUT_NS;
	struct canvas_loan *loan = NULL;
	bool in_time = true;

	pthread_mutex_lock(&projector->mutex);
	while (in_time && !try_canvas(projector, wall, newest->generation, &loan, exposure, err))
		in_time = clock_cond_wait(&projector->drawn, &projector->mutex, deadline_ns);
	pthread_mutex_unlock(&projector->mutex);
	snapshot_release(newest);
	if (!in_time)
		error_format(err, ERROR_UNAVAILABLE, "The wall \"%s\" has no frame yet. Try again.",
			wall);

	/* Outside the lock, or the frame loop would wait for a caller that lost its core. */
	struct image *canvas = loan ? image_clone(loan->canvas) : NULL;

	canvas_loan_return(loan);
	return canvas;
}
