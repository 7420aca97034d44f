#include "server/play/frame_loop.h"

#include "server/link/online_count.h"
#include <stdatomic.h>
#include <stdlib.h>

/* How soon a step of the calendar clock is noticed, and the least that counts as one. */
#define LONGEST_SLEEP_US (250 * US_PER_MS)
#define CLOCK_STEP_US (5 * US_PER_MS)
#define TRACK_EVERY_NS (200 * NS_PER_MS)
#define CANVAS_TIMEOUT_NS (10 * NS_PER_S)

struct frame_loop {
	struct control *control;
	struct link *link;
	struct play_log *play_log;
	int64_t lead_us;
	int64_t tallied_ns;
	pthread_t thread;
	atomic_bool turned;
	int64_t calendar_offset_us; /* the calendar clock less the monotonic one */

	/* Guards what others read: the flags, the live frames, the snapshot, and each output's
	 * canvas. */
	pthread_mutex_t mutex;
	pthread_cond_t wake, drawn;
	bool show_changed, fed, stopping;
	struct live_frames live_frames;
	const struct snapshot *snapshot;
	struct output *outputs; /* one for each of the snapshot's screens */
};

static int64_t horizon_us(const struct frame_loop *frame_loop)
{
	return clock_monotonic_ns() / NS_PER_US + frame_loop->calendar_offset_us +
		frame_loop->lead_us;
}

/* The two clocks slew together, so their offset holds until the calendar is set. */
static void follow_clock(struct frame_loop *frame_loop)
{
	int64_t before_us = clock_monotonic_ns() / NS_PER_US;
	int64_t calendar_us = clock_calendar_us();
	int64_t after_us = clock_monotonic_ns() / NS_PER_US;
	int64_t expected_us = calendar_us - frame_loop->calendar_offset_us;

	if (expected_us > before_us - CLOCK_STEP_US && expected_us < after_us + CLOCK_STEP_US)
		return;
	frame_loop->calendar_offset_us = calendar_us - after_us;
	for (size_t i = 0; frame_loop->snapshot && i < frame_loop->snapshot->screens.count; i++) {
		frame_loop->outputs[i].pace.wanted_us = horizon_us(frame_loop);
		frame_loop->outputs[i].pace.drawn_us = 0;
		play_tracker_break(&frame_loop->outputs[i].tracker);
	}
}

static void drop_outputs(struct frame_loop *frame_loop)
{
	for (size_t i = 0; frame_loop->snapshot && i < frame_loop->snapshot->screens.count; i++)
		output_finish(&frame_loop->outputs[i]);
	free(frame_loop->outputs);
	snapshot_release(frame_loop->snapshot);
}

static void follow_show(struct frame_loop *frame_loop)
{
	const struct snapshot *snapshot = control_snapshot(frame_loop->control);
	struct output *outputs = xcalloc(snapshot->screens.count, sizeof *outputs);

	for (size_t i = 0; i < snapshot->screens.count; i++) {
		const struct screen *old =
			snapshot_counterpart(frame_loop->snapshot, &snapshot->screens.at[i]);

		if (old) {
			struct output *kept =
				&frame_loop->outputs[old - frame_loop->snapshot->screens.at];

			outputs[i] = *kept;
			*kept = (struct output){ 0 };
		}
		outputs[i].tracker.play_log = frame_loop->play_log;
		output_retarget(&outputs[i], &snapshot->screens.at[i], horizon_us(frame_loop));
	}
	drop_outputs(frame_loop);
	frame_loop->snapshot = snapshot;
	frame_loop->outputs = outputs;
	frame_loop->show_changed = false;
	pthread_cond_broadcast(&frame_loop->drawn);
}

static void follow_live_frames(struct frame_loop *frame_loop)
{
	for (size_t i = 0; i < frame_loop->snapshot->screens.count; i++)
		output_select_live(&frame_loop->outputs[i], &frame_loop->live_frames);
	frame_loop->fed = false;
}

static void play_frame(struct frame_loop *frame_loop, struct output *output, int64_t at_us)
{
	if (!output_draw(output, at_us))
		return;

	/* Live pixels are already late, and take no time to draw, so they get half the lead. */
	int64_t show_us = at_us - (output->taken_over ? frame_loop->lead_us / 2 : 0);

	output->tracker.taken_over = output->taken_over;
	link_post(frame_loop->link,
		output_cut(output, frame_loop->snapshot->generation, at_us,
			(show_us - frame_loop->calendar_offset_us) * NS_PER_US));
	if (!output->screen->spare_node)
		play_tracker_frame(&output->tracker, output->screen, at_us, output->whole);
	pthread_mutex_lock(&frame_loop->mutex);
	output_flip(output, frame_loop->snapshot->generation);
	pthread_cond_broadcast(&frame_loop->drawn);
	pthread_mutex_unlock(&frame_loop->mutex);
}

/* Plays what is due, and returns the instant of the next frame. */
static int64_t play_due_frames(struct frame_loop *frame_loop)
{
	int64_t next_us = horizon_us(frame_loop) + LONGEST_SLEEP_US;

	for (size_t i = 0; i < frame_loop->snapshot->screens.count; i++) {
		struct output *output = &frame_loop->outputs[i];

		/* A third of the lead is left for the way to the boards. Live pixels have none to
		 * spare. */
		output->pace.grace_us = output->taken_over ? 0 : frame_loop->lead_us * 2 / 3;

		int64_t due_us = horizon_us(frame_loop),
			at_us = pace_next_us(&output->pace, due_us);

		if (at_us <= due_us) {
			play_frame(frame_loop, output, at_us);
			at_us = pace_next_us(&output->pace, due_us);
		}
		next_us = MIN(next_us, at_us);
	}
	return next_us;
}

/* A still picture has no frames to count its time by. */
static void tick_tallies(struct frame_loop *frame_loop)
{
	frame_loop->tallied_ns = clock_monotonic_ns();
	for (size_t i = 0; frame_loop->snapshot && i < frame_loop->snapshot->screens.count; i++) {
		const struct wall *wall = frame_loop->snapshot->screens.at[i].wall;

		play_tracker_tick(&frame_loop->outputs[i].tracker,
			frame_loop->tallied_ns / NS_PER_US + frame_loop->calendar_offset_us,
			(int)wall->panels.count, online_count(frame_loop->link, wall));
	}
}

static void *run(void *context)
{
	struct frame_loop *frame_loop = context;

	pthread_mutex_lock(&frame_loop->mutex);
	while (!frame_loop->stopping) {
		frame_loop->turned = true;
		follow_clock(frame_loop);

		bool changed = frame_loop->show_changed;

		if (changed)
			follow_show(frame_loop);
		if (changed || frame_loop->fed)
			follow_live_frames(frame_loop);
		pthread_mutex_unlock(&frame_loop->mutex);
		if (changed || clock_monotonic_ns() - frame_loop->tallied_ns >= TRACK_EVERY_NS)
			tick_tallies(frame_loop);

		int64_t wake_us = play_due_frames(frame_loop) - frame_loop->lead_us -
			frame_loop->calendar_offset_us;

		pthread_mutex_lock(&frame_loop->mutex);
		if (!frame_loop->show_changed && !frame_loop->fed && !frame_loop->stopping)
			clock_cond_wait(&frame_loop->wake, &frame_loop->mutex, wake_us * NS_PER_US);
	}
	pthread_mutex_unlock(&frame_loop->mutex);
	tick_tallies(frame_loop);
	return NULL;
}

static void raise_flag(struct frame_loop *frame_loop, bool *flag)
{
	pthread_mutex_lock(&frame_loop->mutex);
	*flag = true;
	pthread_cond_signal(&frame_loop->wake);
	pthread_mutex_unlock(&frame_loop->mutex);
}

static void show_changed(void *context)
{
	struct frame_loop *frame_loop = context;

	raise_flag(frame_loop, &frame_loop->show_changed);
}

struct frame_loop *frame_loop_create(
	struct control *control, struct link *link, struct play_log *play_log, int64_t lead_us)
{
	struct frame_loop *frame_loop = xcalloc(1, sizeof *frame_loop);

	frame_loop->control = control;
	frame_loop->link = link;
	frame_loop->play_log = play_log;
	frame_loop->lead_us = lead_us;
	frame_loop->show_changed = true;
	pthread_mutex_init(&frame_loop->mutex, NULL);
	clock_cond_init(&frame_loop->wake);
	clock_cond_init(&frame_loop->drawn);
	control_watch(control, show_changed, frame_loop);
	frame_loop->thread = xthread("frames", run, frame_loop);
	return frame_loop;
}

void frame_loop_destroy(struct frame_loop *frame_loop)
{
	if (!frame_loop)
		return;
	control_unwatch(frame_loop->control, frame_loop);
	raise_flag(frame_loop, &frame_loop->stopping);
	pthread_join(frame_loop->thread, NULL);
	drop_outputs(frame_loop);
	free(frame_loop);
}

bool frame_loop_has_turned(struct frame_loop *frame_loop)
{
	return atomic_exchange(&frame_loop->turned, false);
}

void frame_loop_put_live(struct frame_loop *frame_loop, const struct input *input,
	const struct live_frame *live_frame)
{
	pthread_mutex_lock(&frame_loop->mutex);
	live_frame = live_frames_swap(&frame_loop->live_frames, input, live_frame);
	pthread_mutex_unlock(&frame_loop->mutex);
	raise_flag(frame_loop, &frame_loop->fed);
	live_frame_release(live_frame);
}

void frame_loop_get_live(
	struct frame_loop *frame_loop, const struct wall *wall, struct live_frames *live_frames)
{
	pthread_mutex_lock(&frame_loop->mutex);
	live_frames_select(live_frames, &frame_loop->live_frames, wall);
	pthread_mutex_unlock(&frame_loop->mutex);
}

/* True once there is an answer: a loan of the canvas, or none because there is no such wall. */
static bool try_canvas(struct frame_loop *frame_loop, const char *wall, uint64_t generation,
	struct canvas_loan **loan, struct exposure *exposure, struct error *err)
{
	if (!frame_loop->snapshot || frame_loop->snapshot->generation < generation)
		return false;
	if (!show_need_wall(frame_loop->snapshot->show, wall, err))
		return true;

	struct output *output = &frame_loop->outputs[snapshot_screen(frame_loop->snapshot, wall) -
		frame_loop->snapshot->screens.at];

	if (output->drawn_generation < generation)
		return false;
	*loan = output_lend(output);
	if (exposure)
		*exposure = output->exposure;
	return true;
}

struct image *frame_loop_canvas(struct frame_loop *frame_loop, const char *wall,
	struct exposure *exposure, struct error *err)
{
	const struct snapshot *newest = control_snapshot(frame_loop->control);
	int64_t deadline_ns = clock_monotonic_ns() + CANVAS_TIMEOUT_NS;
	struct canvas_loan *loan = NULL;
	bool in_time = true;

	pthread_mutex_lock(&frame_loop->mutex);
	while (in_time && !try_canvas(frame_loop, wall, newest->generation, &loan, exposure, err))
		in_time = clock_cond_wait(&frame_loop->drawn, &frame_loop->mutex, deadline_ns);
	pthread_mutex_unlock(&frame_loop->mutex);
	snapshot_release(newest);
	if (!in_time)
		error_format(err, ERROR_UNAVAILABLE, "The wall \"%s\" has no frame yet. Try again.",
			wall);

	/* Outside the lock, or the frame loop would wait for a caller that lost its core. */
	struct image *canvas = loan ? image_clone(loan->canvas) : NULL;

	canvas_loan_return(loan);
	return canvas;
}
