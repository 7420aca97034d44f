#include "tests/bench/extras.h"

#include <sodium.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/resource.h>
#include <unistd.h>
#include <zmq.h>

#include "node/link/pulse.h"
#include "proto/pixel/tile.h"
#include "proto/wire/keys.h"
#include "tests/system/rig.h"

#define HELLO_NS NS_PER_S
#define SPARE_DESCRIPTORS 64

struct extra {
	void *socket;
	bool welcomed;
	struct pulse pulse; /* which times the hellos too */
	struct clock_sync *sync;
	struct heartbeat status;
};

struct extras {
	void *context;
	int epoll, count;
	pthread_t thread;
	atomic_bool stopping;
	struct join_key join;
	struct image *tile;
	struct extra at[];
};

/* Stricter than a node, which has 5 ms of grace: a tile is late unless decoded by its instant. */
static void take_tile(struct extras *extras, struct extra *extra, const struct tile *tile)
{
	struct error err;
	bool decoded = tile_decode(extras->tile, tile->image.codec, tile->image.data, &err);
	int64_t now_ns = clock_monotonic_ns();

	extra->status.tile_sequence = tile->sequence;
	extra->status.frames_shown += decoded;
	extra->status.frames_dropped += !decoded;
	extra->status.frames_late += decoded && now_ns > tile->show_at_ns;
}

/* The estimate only sets the pace of the heartbeats. */
static void take_echo(struct extra *extra, const struct echo *echo)
{
	clock_sync_add(extra->sync,
		(struct round_trip){ echo->node_sent_ns, echo->received_ns, echo->sent_ns,
			clock_monotonic_ns() });
}

static void start_over(struct extra *extra, bool welcomed)
{
	extra->welcomed = welcomed;
	extra->pulse.due_ns = 0;
	extra->status.tile_sequence = 0;
}

/* ZeroMQ's descriptor signals again only once the socket has been emptied. */
static void hear(struct extras *extras, struct extra *extra)
{
	struct message message;
	struct error err;
	zmq_msg_t frame;

	zmq_msg_init(&frame);
	while (zmq_msg_recv(&frame, extra->socket, ZMQ_DONTWAIT) >= 0) {
		if (!message_decode(&message,
			    (struct bytes){ zmq_msg_data(&frame), zmq_msg_size(&frame) }, &err))
			abort();
		pulse_hear(&extra->pulse, message.type, clock_monotonic_ns());
		if (message.type == MESSAGE_TILE)
			take_tile(extras, extra, &message.tile);
		else if (message.type == MESSAGE_ECHO)
			take_echo(extra, &message.echo);
		else if (message.type == MESSAGE_WELCOME || message.type == MESSAGE_STRANGER)
			start_over(extra, message.type == MESSAGE_WELCOME);
	}
	zmq_msg_close(&frame);
}

static struct message hello_of(const struct extras *extras, const struct extra *extra)
{
	struct message message = { MESSAGE_HELLO,
		.hello = { .version = LINK_VERSION,
			.secret = { extras->join.secret, KEY_SIZE },
			.software = LAMPWALL_VERSION,
			.board = "hub75",
			.port = "null",
			.width = extras->tile->width,
			.height = extras->tile->height,
			.codecs = TILE_CODECS_ALL } };

	snprintf(message.hello.name, sizeof message.hello.name, "n%td", extra - extras->at);
	return message;
}

static void speak(struct extras *extras, struct extra *extra, int64_t now_ns)
{
	extra->status.sent_ns = clock_monotonic_ns();
	if (extra->welcomed)
		pulse_beat(&extra->pulse, extra->sync, now_ns);
	else
		extra->pulse.due_ns = now_ns + HELLO_NS;

	struct message message = extra->welcomed
		? (struct message){ MESSAGE_HEARTBEAT, .heartbeat = extra->status }
		: hello_of(extras, extra);

	message_send(&message, extra->socket);
	hear(extras, extra);
}

static void *run(void *context)
{
	struct extras *extras = context;
	struct epoll_event events[64];

	while (!extras->stopping) {
		int64_t now_ns = clock_monotonic_ns(), wake_ns = now_ns + LINK_HEARTBEAT_NS;

		for (struct extra *extra = extras->at; extra < extras->at + extras->count;
			extra++) {
			if (extra->pulse.due_ns <= now_ns)
				speak(extras, extra, now_ns);
			wake_ns = MIN(wake_ns, extra->pulse.due_ns);
		}

		int count = epoll_wait(extras->epoll, events, ARRAY_LEN(events),
			(int)(MAX(wake_ns - now_ns, 0) / NS_PER_MS) + 1);

		for (int i = 0; i < count; i++)
			hear(extras, events[i].data.ptr);
	}
	return NULL;
}

static void dial(struct extras *extras, struct extra *extra)
{
	struct key_pair keys;
	int fd;

	crypto_box_keypair(keys.public_key, keys.secret_key);
	extra->sync = clock_sync_create();
	extra->socket = zmq_socket(extras->context, ZMQ_DEALER);
	assert_non_null(extra->socket);
	zmq_setsockopt(extra->socket, ZMQ_LINGER, &(int){ 0 }, sizeof(int));
	zmq_setsockopt(extra->socket, ZMQ_CURVE_SERVERKEY, extras->join.server_key, KEY_SIZE);
	zmq_setsockopt(extra->socket, ZMQ_CURVE_PUBLICKEY, keys.public_key, KEY_SIZE);
	zmq_setsockopt(extra->socket, ZMQ_CURVE_SECRETKEY, keys.secret_key, KEY_SIZE);
	assert_int_equal(zmq_connect(extra->socket, rig.link), 0);
	zmq_getsockopt(extra->socket, ZMQ_FD, &fd, &(size_t){ sizeof fd });
	epoll_ctl(extras->epoll, EPOLL_CTL_ADD, fd,
		&(struct epoll_event){ EPOLLIN, { .ptr = extra } });
}

/* Each has a connection, and a descriptor that ZeroMQ signals on. */
static void allow_descriptors(int count)
{
	struct rlimit limit;

	getrlimit(RLIMIT_NOFILE, &limit);
	limit.rlim_cur = limit.rlim_max;
	if (setrlimit(RLIMIT_NOFILE, &limit) < 0 ||
		limit.rlim_cur < 2 * (rlim_t)count + SPARE_DESCRIPTORS)
		fail_now("%d stand-ins need more descriptors. Raise ulimit -Hn.", count);
}

struct extras *extras_start(int count, int board_width, int board_height)
{
	struct extras *extras = xcalloc(1, sizeof *extras + count * sizeof *extras->at);
	struct error err;

	assert_ok(join_key_read(&extras->join, rig.join_key, &err), &err);
	allow_descriptors(count);
	extras->context = zmq_ctx_new();
	zmq_ctx_set(extras->context, ZMQ_MAX_SOCKETS, count);
	extras->epoll = epoll_create1(EPOLL_CLOEXEC);
	extras->tile = image_create(board_width, board_height);
	while (extras->count < count)
		dial(extras, &extras->at[extras->count++]);
	extras->thread = xthread("extras", run, extras);
	return extras;
}

void extras_stop(struct extras *extras)
{
	if (!extras)
		return;
	extras->stopping = true;
	pthread_join(extras->thread, NULL);
	for (int i = 0; i < extras->count; i++) {
		zmq_close(extras->at[i].socket);
		clock_sync_destroy(extras->at[i].sync);
	}
	zmq_ctx_term(extras->context);
	close(extras->epoll);
	image_destroy(extras->tile);
	free(extras);
}
