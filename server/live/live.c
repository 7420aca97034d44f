#include "server/live/live.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "proto/base/log.h"
#include "server/live/groups.h"
#include "server/live/live_socket.h"

#define RETRY_NS NS_PER_S

/* An input at work. */
struct live_input {
	struct live_input *next;
	struct receiver receiver;        /* whose input it holds */
	struct live_socket *live_socket; /* NULL if the input is off, or needs none */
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
	struct live_input *live_inputs;
	struct live_socket *live_sockets;
	int64_t retry_ns, wake_ns;
};

static const char *name_of(const struct live_input *live_input)
{
	return live_input->receiver.input->resource.name;
}

static struct live_input *find_live_input(const struct live *live, const char *name)
{
	struct live_input *live_input = live->live_inputs;

	while (live_input && strcmp(name_of(live_input), name) != 0)
		live_input = live_input->next;
	return live_input;
}

static bool needs_socket(const struct input *input)
{
	return input->enabled && protocols[input->protocol]->socket_type;
}

static struct live_socket *socket_for(struct live *live, const struct input *input)
{
	struct live_socket **place = &live->live_sockets;

	while (*place && !live_socket_suits(*place, input))
		place = &(*place)->next;
	if (!*place)
		*place = live_socket_create(input, live->poller);
	return *place;
}

static bool join(
	struct groups *groups, const struct input *input, struct rect area, struct error *err)
{
	return !input->multicast || groups->sockets.count ||
		groups_join(groups, input, input->universe, input_universes(input, area), err);
}

static void open_live_input(struct live_input *live_input)
{
	struct error problem = { 0 };

	if (live_input->live_socket && live_socket_open(live_input->live_socket, &problem))
		join(&live_input->groups, live_input->receiver.input, live_input->receiver.area,
			&problem);
	if (problem.code && strcmp(problem.message, live_input->problem.message) != 0)
		log_warn("The input \"%s\" is not listening, and will keep trying: %s",
			name_of(live_input), problem.message);
	else if (!problem.code && live_input->problem.code && live_input->live_socket)
		log_info("The input \"%s\" is listening now.", name_of(live_input));
	live_input->problem = problem;
}

static void hand_over(struct live *live, struct live_input *live_input)
{
	struct receiver *receiver = &live_input->receiver;

	if (receiver->ready)
		frame_loop_put_live(live->frame_loop, receiver->input,
			live_frame_create(receiver->input, receiver->ready, &receiver->sender));
	else if (live_input->on_wall && !receiver->active)
		frame_loop_put_live(live->frame_loop, receiver->input, NULL);
	receiver->ready = NULL;
	live_input->on_wall = receiver->active;
}

/* Syncs go to a group of their own, which only the data names. */
static void follow_sync_group(struct live_input *live_input)
{
	const struct receiver *receiver = &live_input->receiver;
	struct error err;

	if (!receiver->input->multicast || !receiver->sync_universe ||
		receiver->sync_universe == live_input->sync_universe)
		return;
	live_input->sync_universe = receiver->sync_universe;
	groups_leave(&live_input->sync_group);
	if (!groups_join(
		    &live_input->sync_group, receiver->input, live_input->sync_universe, 1, &err))
		log_warn(
			"The input \"%s\" cannot hear syncs: %s", name_of(live_input), err.message);
}

/* Does what is due, and sets when there will be more. */
static void tend(struct live *live)
{
	int64_t now_ns = clock_monotonic_ns();
	bool retry = now_ns >= live->retry_ns;

	live->retry_ns = retry ? now_ns + RETRY_NS : live->retry_ns;
	live->wake_ns = INT64_MAX;
	for (struct live_input *live_input = live->live_inputs; live_input;
		live_input = live_input->next) {
		int64_t next_ns = receiver_tick(&live_input->receiver, now_ns);

		hand_over(live, live_input);
		follow_sync_group(live_input);
		if (retry && live_input->problem.code)
			open_live_input(live_input);
		if (live_input->problem.code)
			next_ns = MIN(next_ns, live->retry_ns);
		live->wake_ns = MIN(live->wake_ns, next_ns);
	}
}

static void stop_live_input(struct live *live, struct live_input *live_input)
{
	receiver_end(&live_input->receiver);
	hand_over(live, live_input);
	groups_leave(&live_input->groups);
	groups_leave(&live_input->sync_group);
	live_input->sync_universe = 0;
	resource_release(&live_input->receiver.input->resource);
}

/* A live input whose settings have changed starts afresh, but for its counts. */
static void follow_input(struct live *live, const struct input *input, struct rect area)
{
	struct live_input *live_input = find_live_input(live, input->resource.name);

	if (!live_input) {
		live_input = xcalloc(1, sizeof *live_input);
		live_input->next = live->live_inputs;
		live->live_inputs = live_input;
	} else if (live_input->receiver.input != input ||
		memcmp(&live_input->receiver.area, &area, sizeof area) != 0) {
		stop_live_input(live, live_input);
	} else {
		return;
	}

	struct traffic traffic = live_input->receiver.traffic;

	receiver_init(
		&live_input->receiver, (const struct input *)resource_hold(&input->resource), area);
	live_input->receiver.traffic = traffic;
}

/* Keeps one for each input of the show, or none if the show is NULL. */
static void drop_live_inputs(struct live *live, const struct show *show)
{
	for (struct live_input **place = &live->live_inputs, *live_input; (live_input = *place);) {
		if (show && show_find_input(show, name_of(live_input))) {
			place = &live_input->next;
			continue;
		}
		*place = live_input->next;
		stop_live_input(live, live_input);
		free(live_input);
	}
}

/* Sockets that are no longer used close before others open, which may want their ports. */
static void connect_live_inputs(struct live *live)
{
	for (struct live_socket *live_socket = live->live_sockets; live_socket;
		live_socket = live_socket->next)
		live_socket->receiver_count = 0;
	for (struct live_input *live_input = live->live_inputs; live_input;
		live_input = live_input->next) {
		const struct input *input = live_input->receiver.input;

		live_input->live_socket = needs_socket(input) ? socket_for(live, input) : NULL;
		if (live_input->live_socket)
			live_input->live_socket
				->receivers[live_input->live_socket->receiver_count++] =
				&live_input->receiver;
	}
	for (struct live_socket **place = &live->live_sockets, *live_socket;
		(live_socket = *place);) {
		if (live_socket->receiver_count) {
			place = &live_socket->next;
			continue;
		}
		*place = live_socket->next;
		live_socket_destroy(live_socket);
	}
	for (struct live_input *live_input = live->live_inputs; live_input;
		live_input = live_input->next)
		open_live_input(live_input);
}

static void follow_show(struct live *live)
{
	pthread_mutex_lock(&live->mutex);

	/* Under the lock, so that an older one cannot be followed after a newer. */
	const struct snapshot *snapshot = control_snapshot(live->control);

	drop_live_inputs(live, snapshot->show);
	for (size_t i = 0; i < MIN(show_count(snapshot->show, KIND_INPUT), INPUTS_MAX); i++) {
		const struct input *input = show_input_at(snapshot->show, i);
		const struct wall *wall = show_find_wall(snapshot->show, input->wall);

		if (wall)
			follow_input(live, input, input_area(input, wall));
	}
	connect_live_inputs(live);
	pthread_mutex_unlock(&live->mutex);
	snapshot_release(snapshot);
	eventfd_write(live->bell, 1);
}

static void show_changed(void *live, const struct snapshot *snapshot)
{
	follow_show(live);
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
			for (struct live_socket *live_socket = live->live_sockets; live_socket;
				live_socket = live_socket->next)
				live_socket_serve(live_socket, events[i].data.fd);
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
	control_watch(control, STATE_CONFIGURATION, show_changed, live);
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
	drop_live_inputs(live, NULL);
	connect_live_inputs(live);
	close(live->poller);
	close(live->bell);
	free(live);
}

/* The socket that this opens waits for follow_show(), which uses it or closes it. */
static bool claim_port(struct live *live, const struct input *input, struct error *err)
{
	struct live_socket *live_socket = socket_for(live, input);
	const struct live_input *own = find_live_input(live, input->resource.name);
	char address[ADDRESS_SIZE];

	/* An input that moves to another address may be in its own way. */
	if (own && own->live_socket && own->live_socket != live_socket &&
		own->live_socket->receiver_count == 1 &&
		live_socket_has_port(own->live_socket, input))
		live_socket_close(own->live_socket);
	if (live_socket_open(live_socket, err))
		return true;
	for (const struct live_input *live_input = live->live_inputs;
		live_input && err->code == ERROR_CONFLICT; live_input = live_input->next)
		if (live_input != own && live_input->live_socket &&
			live_socket_has_port(live_input->live_socket, input))
			return error_set_at(err, ERROR_CONFLICT, "/listen",
				"listen is \"%s\", but the input \"%s\" has that port. Choose another.",
				endpoint_format(&input->listen, address), name_of(live_input));
	return false;
}

static bool can_listen(
	struct live *live, const struct input *input, const struct edit *edit, struct error *err)
{
	const struct wall *wall = show_find_wall(edit->draft, input->wall);
	struct groups trial = { 0 };

	/* The edit's own checks will report a missing wall. */
	if (!wall || !needs_socket(input))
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

	bool ok = edit_end_with(&edit, input, outcome, err);

	follow_show(live); /* even if the edit changed nothing */
	return ok;
}

struct live_status live_status(struct live *live, const char *name)
{
	struct live_status status = { 0 };

	pthread_mutex_lock(&live->mutex);

	const struct live_input *live_input = find_live_input(live, name);

	if (live_input) {
		status.listening = live_input->receiver.input->enabled && !live_input->problem.code;
		status.active = live_input->on_wall;
		status.problem = live_input->problem;
		status.area = live_input->receiver.area;
		status.traffic = live_input->receiver.traffic;
		if (live_input->live_socket && live_input->live_socket->socket >= 0)
			endpoint_format(&live_input->live_socket->bound, status.address);
		if (live_input->on_wall)
			host_format(&live_input->receiver.sender, status.sender);
	}
	pthread_mutex_unlock(&live->mutex);
	return status;
}

static bool takes_frames(struct live_input *live_input, const char *name,
	const struct in6_addr *sender, struct error *err)
{
	char address[ADDRESS_SIZE];

	if (!live_input)
		return error_set(err, ERROR_NOT_FOUND,
			"There is no input \"%s\". Add one, with the protocol http.", name);
	if (live_input->receiver.protocol != &raw_protocol)
		return error_set(err, ERROR_CONFLICT,
			"The input \"%s\" takes %s. Send frames to one with the protocol http.",
			name, input_protocol_name(live_input->receiver.input));
	if (!live_input->receiver.input->enabled)
		return error_set(
			err, ERROR_CONFLICT, "The input \"%s\" is off. Set enabled to true.", name);
	return receiver_admit(&live_input->receiver, sender) ||
		error_set(err, ERROR_FORBIDDEN,
			"%s is not among the senders of the input \"%s\". Ask an admin to add it.",
			host_format(sender, address), name);
}

bool live_offer(struct live *live, const char *name, const struct packet *packet,
	const struct in6_addr *sender, struct error *err)
{
	pthread_mutex_lock(&live->mutex);

	struct live_input *live_input = find_live_input(live, name);
	bool ok = takes_frames(live_input, name, sender, err);

	if (ok && packet) {
		receiver_take(&live_input->receiver, packet,
			&(struct arrival){ .from.host = *sender, .at_ns = clock_monotonic_ns() });
		hand_over(live, live_input);
		if (live_input->receiver.ends_ns < live->wake_ns)
			eventfd_write(live->bell, 1);
	}
	pthread_mutex_unlock(&live->mutex);
	return ok;
}
