#include "server/play/frame_loop.h"

#include <errno.h>
#include <semaphore.h>
#include <stdlib.h>
#include <time.h>

#define CANVAS_TIMEOUT_NS (10 * NS_PER_S)

/* Held by the loop and by the caller, since either may be the first to give up. */
struct canvas_request {
	struct inbox_entry entry;
	struct ref ref;
	char *wall;
	uint64_t serial;
	sem_t bell;
	atomic_bool answered; /* and so the two below are set */
	struct canvas_loan *loan;
	struct exposure exposure;
};

struct old_snapshot {
	struct inbox_entry entry;
	const struct snapshot *snapshot;
};

struct frame_loop {
	struct control *control;
	struct link *link;
	struct worker *worker;
	struct job play, free_old;
	atomic_bool turned;

	struct mailbox snapshots, live_frames;
	struct inbox canvas_requests, old_snapshots;

	/* The loop's own. */
	struct playout *playout;
	struct inbox_entry *waiting; /* canvas requests */

	pthread_mutex_t live_mutex; /* among the inputs; the loop gets copies */
	struct live_frames live;
};

static void release_request(struct canvas_request *request)
{
	if (!ref_release(&request->ref))
		return;
	canvas_loan_return(request->loan);
	sem_destroy(&request->bell);
	free(request->wall);
	free(request);
}

/* Takes a list, and leaves those that it cannot answer yet waiting. */
static void answer(struct frame_loop *loop, struct inbox_entry *requests)
{
	for (struct canvas_request *request; (request = inbox_next(&requests));) {
		if (!ref_is_shared(&request->ref) ||
			playout_lend(loop->playout, request->wall, request->serial, &request->loan,
				&request->exposure)) {
			request->answered = true;
			sem_post(&request->bell);
			release_request(request);
		} else {
			request->entry.next = loop->waiting;
			loop->waiting = &request->entry;
		}
	}
}

/* Freeing a program takes the fonts' lock, so another thread does it. */
static void discard(struct frame_loop *loop, const struct snapshot *snapshot)
{
	inbox_add(&loop->old_snapshots,
		xmemdup(&(struct old_snapshot){ .snapshot = snapshot },
			sizeof(struct old_snapshot)));
	job_wake(&loop->free_old);
}

static int64_t free_old(void *context, int64_t now_ns)
{
	struct frame_loop *loop = context;
	struct inbox_entry *list = inbox_take(&loop->old_snapshots);

	for (struct old_snapshot *old; (old = inbox_next(&list)); free(old))
		snapshot_release(old->snapshot);
	return JOB_IDLE;
}

static int64_t play(void *context, int64_t now_ns)
{
	struct frame_loop *loop = context;
	json_t *online = link_take_online(loop->link);
	const struct snapshot *snapshot = mailbox_take(&loop->snapshots);
	const struct live_frames *live = mailbox_take(&loop->live_frames);
	struct inbox_entry *waiting = loop->waiting;

	loop->turned = true;
	if (online)
		playout_set_online(loop->playout, online);
	if (snapshot)
		discard(loop, playout_set_snapshot(loop->playout, snapshot));
	if (live)
		playout_set_live(loop->playout, (struct live_frames *)live);

	int64_t next_ns = playout_run(loop->playout);

	loop->waiting = NULL;
	answer(loop, waiting);
	answer(loop, inbox_take(&loop->canvas_requests));
	return next_ns;
}

static void show_changed(void *context, const struct snapshot *snapshot)
{
	struct frame_loop *loop = context;

	snapshot_release(mailbox_put(&loop->snapshots, snapshot_hold(snapshot)));
	job_wake(&loop->play);
}

static void post(void *link, struct inbox_entry *packets)
{
	link_post(link, packets);
}

struct frame_loop *frame_loop_create(struct control *control, struct link *link,
	struct worker *jobs, struct playout_options options)
{
	struct frame_loop *loop = xcalloc(1, sizeof *loop);

	options.post = post;
	options.context = link;
	loop->control = control;
	loop->link = link;
	loop->playout = playout_create(options);
	loop->worker = worker_create("frames");
	pthread_mutex_init(&loop->live_mutex, NULL);
	job_start(&loop->free_old, jobs, free_old, loop);
	job_start(&loop->play, loop->worker, play, loop);
	control_watch(control, STATE_VALUES, show_changed, loop);
	return loop;
}

void frame_loop_destroy(struct frame_loop *loop)
{
	if (!loop)
		return;
	control_unwatch(loop->control, loop);
	worker_destroy(loop->worker);
	job_stop(&loop->free_old);
	free_old(loop, 0);
	/* Every caller has left by now, so these only let go. */
	answer(loop, loop->waiting);
	answer(loop, inbox_take(&loop->canvas_requests));
	playout_destroy(loop->playout);
	snapshot_release(mailbox_take(&loop->snapshots));
	live_frames_destroy((struct live_frames *)mailbox_take(&loop->live_frames));
	live_frames_clear(&loop->live);
	free(loop);
}

bool frame_loop_has_turned(struct frame_loop *loop)
{
	return atomic_exchange(&loop->turned, false);
}

void frame_loop_put_live(
	struct frame_loop *loop, const struct input *input, const struct live_frame *live_frame)
{
	pthread_mutex_lock(&loop->live_mutex);
	live_frame = live_frames_swap(&loop->live, input, live_frame);

	const void *unseen = mailbox_put(&loop->live_frames, live_frames_clone(&loop->live));

	pthread_mutex_unlock(&loop->live_mutex);
	job_wake(&loop->play);
	live_frames_destroy((struct live_frames *)unseen);
	live_frame_release(live_frame);
}

void frame_loop_get_live(
	struct frame_loop *loop, const struct wall *wall, struct live_frames *live_frames)
{
	pthread_mutex_lock(&loop->live_mutex);
	live_frames_select(live_frames, &loop->live, wall);
	pthread_mutex_unlock(&loop->live_mutex);
}

/* False if the loop gave no answer in time. */
static bool ask(struct frame_loop *loop, struct canvas_request *request)
{
	int64_t deadline_ns = clock_monotonic_ns() + CANVAS_TIMEOUT_NS;
	struct timespec deadline = { deadline_ns / NS_PER_S, deadline_ns % NS_PER_S };

	ref_hold(&request->ref);
	inbox_add(&loop->canvas_requests, &request->entry);
	job_wake(&loop->play);
	while (sem_clockwait(&request->bell, CLOCK_MONOTONIC, &deadline) != 0)
		if (errno != EINTR)
			return false;
	return request->answered;
}

struct image *frame_loop_canvas(
	struct frame_loop *loop, const char *wall, struct exposure *exposure, struct error *err)
{
	const struct snapshot *newest = control_snapshot(loop->control);
	struct canvas_request *request = xcalloc(1, sizeof *request);
	bool exists = show_need_wall(newest->show, wall, err);
	struct image *canvas = NULL;

	sem_init(&request->bell, 0, 0);
	request->wall = xstrdup(wall);
	request->serial = newest->serial;
	snapshot_release(newest);
	if (exists && ask(loop, request) && request->loan) {
		canvas = image_clone(request->loan->canvas);
		if (exposure)
			*exposure = request->exposure;
	} else if (exists) {
		error_format(err, ERROR_UNAVAILABLE, "The wall \"%s\" has no frame yet. Try again.",
			wall);
	}
	release_request(request);
	return canvas;
}
