#include "server/live/live.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "proto/base/log.h"
#include "server/live/dock.h"
#include "server/live/groups.h"

#define RETRY_NS NS_PER_S

/* An input at work. */
struct tap {
	struct tap *next;
	struct receiver receiver; /* whose input it holds */
	struct dock *dock;        /* NULL if the input is off, or needs none */
	struct groups groups, sync_group;
	int sync_universe; /* whose group it is in */
	struct error problem;
	bool on_wall;
};

struct live {
	struct control *control;
	struct frame_loop *frame_loop;
	int poller, bell;
	pthread_t thread;

	pthread_mutex_t mutex; /* guards the rest, and is never held across a wait */
	bool stopping;
	struct tap *taps;
	struct dock *docks;
	int64_t retry_ns, wake_ns;
};

static const char *name_of(const struct tap *tap)
{
	return tap->receiver.input->resource.name;
}

static struct tap *find_tap(const struct live *live, const char *name)
{
	struct tap *tap = live->taps;

	while (tap && strcmp(name_of(tap), name) != 0)
		tap = tap->next;
	return tap;
}

static bool needs_dock(const struct input *input)
{
	return input->enabled && protocols[input->protocol]->socket_type;
}

static struct dock *dock_for(struct live *live, const struct input *input)
{
	struct dock **place = &live->docks;

	while (*place && !dock_suits(*place, input))
		place = &(*place)->next;
	if (!*place)
		*place = dock_create(input, live->poller);
	return *place;
}

static bool join(
	struct groups *groups, const struct input *input, struct rect area, struct error *err)
{
	return !input->multicast || groups->sockets.count ||
		groups_join(groups, input, input->universe, input_universes(input, area), err);
}

static void open_tap(struct tap *tap)
{
	struct error problem = { 0 };

	if (tap->dock && dock_open(tap->dock, &problem))
		join(&tap->groups, tap->receiver.input, tap->receiver.area, &problem);
	if (problem.code && strcmp(problem.message, tap->problem.message) != 0)
		log_warn("The input \"%s\" is not listening, and will keep trying: %s",
			name_of(tap), problem.message);
	else if (!problem.code && tap->problem.code && tap->dock)
		log_info("The input \"%s\" is listening now.", name_of(tap));
	tap->problem = problem;
}

static void hand_over(struct live *live, struct tap *tap)
{
	struct receiver *receiver = &tap->receiver;

	if (receiver->ready)
		frame_loop_put_live(live->frame_loop, receiver->input,
			live_frame_create(receiver->input, receiver->ready, &receiver->sender));
	else if (tap->on_wall && !receiver->active)
		frame_loop_put_live(live->frame_loop, receiver->input, NULL);
	receiver->ready = NULL;
	tap->on_wall = receiver->active;
}

/* Syncs go to a group of their own, which only the data names. */
static void follow_sync_group(struct tap *tap)
{
	const struct receiver *receiver = &tap->receiver;
	struct error err;

	if (!receiver->input->multicast || !receiver->sync_universe ||
		receiver->sync_universe == tap->sync_universe)
		return;
	tap->sync_universe = receiver->sync_universe;
	groups_leave(&tap->sync_group);
	if (!groups_join(&tap->sync_group, receiver->input, tap->sync_universe, 1, &err))
		log_warn("The input \"%s\" cannot hear syncs: %s", name_of(tap), err.message);
}

/* Does what is due, and sets when there will be more. */
static void tend(struct live *live)
{
	int64_t now_ns = clock_monotonic_ns();
	bool retry = now_ns >= live->retry_ns;

	live->retry_ns = retry ? now_ns + RETRY_NS : live->retry_ns;
	live->wake_ns = INT64_MAX;
	for (struct tap *tap = live->taps; tap; tap = tap->next) {
		int64_t next_ns = receiver_tick(&tap->receiver, now_ns);

		hand_over(live, tap);
		follow_sync_group(tap);
		if (retry && tap->problem.code)
			open_tap(tap);
		if (tap->problem.code)
			next_ns = MIN(next_ns, live->retry_ns);
		live->wake_ns = MIN(live->wake_ns, next_ns);
	}
}

static void stop_tap(struct live *live, struct tap *tap)
{
	receiver_end(&tap->receiver);
	hand_over(live, tap);
	groups_leave(&tap->groups);
	groups_leave(&tap->sync_group);
	tap->sync_universe = 0;
	resource_release(&tap->receiver.input->resource);
}

/* A tap whose input has changed starts afresh, but for its counts. */
static void follow_input(struct live *live, const struct input *input, struct rect area)
{
	struct tap *tap = find_tap(live, input->resource.name);

	if (!tap) {
		tap = xcalloc(1, sizeof *tap);
		tap->next = live->taps;
		live->taps = tap;
	} else if (tap->receiver.input != input ||
		memcmp(&tap->receiver.area, &area, sizeof area) != 0) {
		stop_tap(live, tap);
	} else {
		return;
	}

	struct traffic traffic = tap->receiver.traffic;

	receiver_init(&tap->receiver, (const struct input *)resource_hold(&input->resource), area);
	tap->receiver.traffic = traffic;
}

/* Keeps the taps of the show's inputs, or none if it is NULL. */
static void drop_taps(struct live *live, const struct show *show)
{
	for (struct tap **place = &live->taps, *tap; (tap = *place);) {
		if (show && show_find(show, KIND_INPUT, name_of(tap))) {
			place = &tap->next;
			continue;
		}
		*place = tap->next;
		stop_tap(live, tap);
		free(tap);
	}
}

/* Docks that are no longer used close before others open, which may want their ports. */
static void connect_taps(struct live *live)
{
	for (struct dock *dock = live->docks; dock; dock = dock->next)
		dock->receiver_count = 0;
	for (struct tap *tap = live->taps; tap; tap = tap->next) {
		const struct input *input = tap->receiver.input;

		tap->dock = needs_dock(input) ? dock_for(live, input) : NULL;
		if (tap->dock)
			tap->dock->receivers[tap->dock->receiver_count++] = &tap->receiver;
	}
	for (struct dock **place = &live->docks, *dock; (dock = *place);) {
		if (dock->receiver_count) {
			place = &dock->next;
			continue;
		}
		*place = dock->next;
		dock_destroy(dock);
	}
	for (struct tap *tap = live->taps; tap; tap = tap->next)
		open_tap(tap);
}

static void follow_show(void *context)
{
	struct live *live = context;

	pthread_mutex_lock(&live->mutex);

	const struct snapshot *snapshot = control_snapshot(live->control);

	drop_taps(live, snapshot->show);
	for (size_t i = 0; i < MIN(show_count(snapshot->show, KIND_INPUT), INPUTS_MAX); i++) {
		const struct input *input = show_at(snapshot->show, KIND_INPUT, i);
		const struct wall *wall = show_find(snapshot->show, KIND_WALL, input->wall);

		if (wall)
			follow_input(live, input, input_area(input, wall));
	}
	connect_taps(live);
	pthread_mutex_unlock(&live->mutex);
	snapshot_release(snapshot);
	eventfd_write(live->bell, 1);
}

static int wait_ms(int64_t until_ns)
{
	if (until_ns == INT64_MAX)
		return -1;

	int64_t left_ns = until_ns - clock_monotonic_ns();

	return left_ns > 0 ? (int)(left_ns / NS_PER_MS + 1) : 0;
}

static void *run(void *context)
{
	struct live *live = context;
	struct epoll_event events[16];
	eventfd_t rings;

	pthread_mutex_lock(&live->mutex);
	while (!live->stopping) {
		tend(live);

		int timeout_ms = wait_ms(live->wake_ns);

		pthread_mutex_unlock(&live->mutex);

		int count = epoll_wait(live->poller, events, ARRAY_LEN(events), timeout_ms);

		pthread_mutex_lock(&live->mutex);
		for (int i = 0; i < count; i++) {
			if (events[i].data.fd == live->bell)
				eventfd_read(live->bell, &rings);
			for (struct dock *dock = live->docks; dock; dock = dock->next)
				dock_serve(dock, events[i].data.fd);
		}
	}
	pthread_mutex_unlock(&live->mutex);
	return NULL;
}

struct live *live_create(struct control *control, struct frame_loop *frame_loop, struct error *err)
{
	int poller = epoll_create1(EPOLL_CLOEXEC), bell = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);

	if (epoll_ctl(poller, EPOLL_CTL_ADD, bell,
		    &(struct epoll_event){ .events = EPOLLIN, .data.fd = bell }) != 0) {
		error_format(err, ERROR_SYSTEM, "Live inputs cannot start: %s.", strerror(errno));
		close(poller);
		close(bell);
		return NULL;
	}

	struct live *live = xcalloc(1, sizeof *live);

	live->control = control;
	live->frame_loop = frame_loop;
	live->poller = poller;
	live->bell = bell;
	pthread_mutex_init(&live->mutex, NULL);
	control_watch(control, follow_show, live);
	follow_show(live);
	live->thread = xthread("inputs", run, live);
	return live;
}

void live_destroy(struct live *live)
{
	if (!live)
		return;
	control_unwatch(live->control, live);
	pthread_mutex_lock(&live->mutex);
	live->stopping = true;
	pthread_mutex_unlock(&live->mutex);
	eventfd_write(live->bell, 1);
	pthread_join(live->thread, NULL);
	drop_taps(live, NULL);
	connect_taps(live);
	close(live->poller);
	close(live->bell);
	free(live);
}

/* The dock that this opens waits for follow_show(), which uses it or closes it. */
static bool claim_port(struct live *live, const struct input *input, struct error *err)
{
	struct dock *dock = dock_for(live, input);
	const struct tap *own = find_tap(live, input->resource.name);
	char address[ADDRESS_SIZE];

	/* An input that moves to another address may be in its own way. */
	if (own && own->dock && own->dock != dock && own->dock->receiver_count == 1 &&
		dock_has_port(own->dock, input))
		dock_close(own->dock);
	if (dock_open(dock, err))
		return true;
	for (const struct tap *tap = live->taps; tap && err->code == ERROR_CONFLICT;
		tap = tap->next)
		if (tap != own && tap->dock && dock_has_port(tap->dock, input))
			return error_set(err, ERROR_CONFLICT,
				"listen is \"%s\", but the input \"%s\" has that port. Choose another.",
				endpoint_format(&input->listen, address), name_of(tap));
	return false;
}

static bool can_listen(
	struct live *live, const struct input *input, const struct edit *edit, struct error *err)
{
	const struct wall *wall = show_find(edit->draft, KIND_WALL, input->wall);
	struct groups trial = { 0 };

	/* The edit's own checks will report a missing wall. */
	if (!wall || !needs_dock(input))
		return true;
	pthread_mutex_lock(&live->mutex);

	bool ok = join(&trial, input, input_area(input, wall), err) && claim_port(live, input, err);

	pthread_mutex_unlock(&live->mutex);
	groups_leave(&trial);
	return ok;
}

bool live_save(struct live *live, struct control *control, const char *name, json_t *document,
	bool is_patch, struct outcome *outcome, struct error *err)
{
	struct edit edit = edit_begin(control);
	const struct resource *old = is_patch ? show_need(edit.draft, KIND_INPUT, name, err) : NULL;
	const struct resource *input = NULL;

	if (old)
		input = resource_patch(old, document, err);
	else if (!is_patch)
		input = resource_create(KIND_INPUT, name, document, err);
	if (input && !can_listen(live, (const struct input *)input, &edit, err)) {
		resource_release(input);
		input = NULL;
	}
	if (edit_end_with(&edit, input, outcome, err))
		return true;
	follow_show(live);
	return false;
}

struct live_status live_status(struct live *live, const char *name)
{
	struct live_status status = { 0 };

	pthread_mutex_lock(&live->mutex);

	const struct tap *tap = find_tap(live, name);

	if (tap) {
		status.listening = tap->receiver.input->enabled && !tap->problem.code;
		status.active = tap->on_wall;
		status.problem = tap->problem;
		status.area = tap->receiver.area;
		status.traffic = tap->receiver.traffic;
		if (tap->dock && tap->dock->socket >= 0)
			endpoint_format(&tap->dock->bound, status.address);
		if (tap->on_wall)
			host_format(&tap->receiver.sender, status.sender);
	}
	pthread_mutex_unlock(&live->mutex);
	return status;
}

static bool takes_frames(
	struct tap *tap, const char *name, const struct in6_addr *sender, struct error *err)
{
	char address[ADDRESS_SIZE];

	if (!tap)
		return error_set(err, ERROR_NOT_FOUND,
			"There is no input \"%s\". Add one, with the protocol http.", name);
	if (tap->receiver.protocol != &raw_protocol)
		return error_set(err, ERROR_CONFLICT,
			"The input \"%s\" takes %s. Send frames to one with the protocol http.",
			name, input_protocol_name(tap->receiver.input));
	if (!tap->receiver.input->enabled)
		return error_set(
			err, ERROR_CONFLICT, "The input \"%s\" is off. Set enabled to true.", name);
	return receiver_admit(&tap->receiver, sender) ||
		error_set(err, ERROR_FORBIDDEN,
			"%s is not among the senders of the input \"%s\". Ask an admin to add it.",
			host_format(sender, address), name);
}

bool live_offer(struct live *live, const char *name, const struct packet *packet,
	const struct in6_addr *sender, struct error *err)
{
	pthread_mutex_lock(&live->mutex);

	struct tap *tap = find_tap(live, name);
	bool ok = takes_frames(tap, name, sender, err);

	if (ok && packet) {
		receiver_take(&tap->receiver, packet,
			&(struct arrival){ .from.host = *sender, .at_ns = clock_monotonic_ns() });
		hand_over(live, tap);
		if (tap->receiver.ends_ns < live->wake_ns)
			eventfd_write(live->bell, 1);
	}
	pthread_mutex_unlock(&live->mutex);
	return ok;
}
