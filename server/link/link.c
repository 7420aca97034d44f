#include "server/link/link.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "proto/pixel/tile.h"
#include "server/link/transfer.h"

#define TICK_MS 250
#define PICTURE_TIMEOUT_NS LINK_SILENCE_NS
/* Messages read between looks at the outbox, so that no flood of them holds tiles up. */
#define RECEIVE_BATCH 32

/* A picture request in progress. It belongs to the thread that waits for it. */
struct question {
	LIST_ENTRY(question) others;
	const char *node;
	int64_t id; /* 0 until it is sent */
	bool answered;
	struct coded_image image;
};

struct link {
	struct control *control;
	struct keyring *keyring;
	struct keys keys;
	pthread_t thread;
	atomic_bool stopping;

	pthread_mutex_t outbox_mutex; /* apart, so that the frame loop waits on nothing else */
	struct tile_packet *outbox, **outbox_end;

	pthread_mutex_t mutex;
	pthread_cond_t answered;
	struct node_protocol protocol;
	LIST_HEAD(, question) questions;
	int64_t last_question_id;
};

static struct tile_packet *empty_outbox(struct link *link)
{
	pthread_mutex_lock(&link->outbox_mutex);

	struct tile_packet *packets = link->outbox;

	link->outbox = NULL;
	link->outbox_end = &link->outbox;
	pthread_mutex_unlock(&link->outbox_mutex);
	return packets;
}

void link_post(struct link *link, struct tile_packet *packets)
{
	if (!packets)
		return;
	pthread_mutex_lock(&link->outbox_mutex);
	*link->outbox_end = packets;
	while (*link->outbox_end)
		link->outbox_end = &(*link->outbox_end)->next;
	pthread_mutex_unlock(&link->outbox_mutex);
	router_wake(link->protocol.router);
}

void link_set_plan(struct link *link, const char *node, const struct fallback_plan *plan)
{
	pthread_mutex_lock(&link->mutex);
	if (transfer_set_plan(&link->protocol, node, plan))
		router_wake(link->protocol.router);
	pthread_mutex_unlock(&link->mutex);
}

static void ask_questions(struct link *link)
{
	struct question *question;

	LIST_FOREACH(question, &link->questions, others) {
		if (question->id)
			continue;
		question->id = ++link->last_question_id;

		struct peer *peer = peers_find(&link->protocol.peers, question->node);
		struct message request = { MESSAGE_PICTURE_REQUEST, .picture.id = question->id };

		if (!peer || !node_protocol_send(&link->protocol, peer, &request)) {
			question->answered = true;
			pthread_cond_broadcast(&link->answered);
		}
	}
}

static void take_answer(
	struct link *link, const struct sender *sender, const struct board_picture *picture)
{
	const struct peer *peer = peers_find_sender(&link->protocol.peers, sender);
	struct question *question;

	LIST_FOREACH(question, &link->questions, others) {
		if (!peer || question->answered || question->id != picture->id ||
			strcmp(question->node, peer->name) != 0)
			continue;
		question->image = picture->image;
		question->image.data.data =
			xmemdup(picture->image.data.data, picture->image.data.size);
		question->answered = true;
		pthread_cond_broadcast(&link->answered);
	}
}

static void receive_messages(struct link *link)
{
	struct sender sender;
	struct message message;

	for (int i = 0;
		i < RECEIVE_BATCH && router_receive(link->protocol.router, &sender, &message);
		i++) {
		if (message.type == MESSAGE_HEARTBEAT)
			node_protocol_heartbeat(
				&link->protocol, &sender, &message.heartbeat, clock_monotonic_ns());
		else if (message.type == MESSAGE_HELLO)
			node_protocol_hello(&link->protocol, &sender, &message.hello);
		else if (message.type == MESSAGE_PICTURE)
			take_answer(link, &sender, &message.picture);
		else if (message.type == MESSAGE_PIECE_REQUEST)
			transfer_request(&link->protocol, &sender, &message.piece);
	}
}

static void follow_show(struct link *link)
{
	const struct snapshot *snapshot = control_snapshot(link->control);

	if (snapshot == link->protocol.snapshot)
		snapshot_release(snapshot);
	else
		node_protocol_follow(&link->protocol, snapshot);
}

static void work(struct link *link)
{
	struct tile_packet *packets = empty_outbox(link);
	struct application application;

	link->keys = keyring_keys(link->keyring);
	router_use_keys(link->protocol.router, &link->keys.link);
	follow_show(link);
	for (struct tile_packet *next; packets; packets = next) {
		next = packets->next;
		node_protocol_deliver(&link->protocol, packets);
	}
	while (node_registration_take(link->protocol.registration, &application)) {
		follow_show(link);
		node_protocol_decided(&link->protocol, &application);
		resource_release(application.node);
	}
	receive_messages(link);
	ask_questions(link);
}

static void *run(void *context)
{
	struct link *link = context;
	int64_t tick_ns = 0, transfer_ns = INT64_MAX;

	while (!link->stopping) {
		int64_t wait_ms =
			(MIN(transfer_ns, tick_ns) - clock_monotonic_ns()) / NS_PER_MS + 1;

		router_wait(link->protocol.router, (int)CLAMP(wait_ms, 0, TICK_MS));
		pthread_mutex_lock(&link->mutex);
		work(link);
		transfer_ns = transfer_send(&link->protocol, clock_monotonic_ns());
		if (clock_monotonic_ns() >= tick_ns) {
			node_protocol_expire(&link->protocol);
			tick_ns = clock_monotonic_ns() + TICK_MS * NS_PER_MS;
		}
		pthread_mutex_unlock(&link->mutex);
	}
	return NULL;
}

static void show_changed(void *link)
{
	router_wake(((struct link *)link)->protocol.router);
}

struct link *link_create(const char *endpoint, const struct home *home, struct control *control,
	struct worker *jobs, int64_t lead_ns, struct error *err)
{
	struct keys keys = keyring_keys(home->keyring);
	struct router *router = router_create(endpoint, &keys.link, err);

	if (!router)
		return NULL;

	struct link *link = xcalloc(1, sizeof *link);

	link->control = control;
	link->keyring = home->keyring;
	link->outbox_end = &link->outbox;
	link->protocol = (struct node_protocol){
		.router = router,
		.registration = node_registration_create(control, router, jobs),
		.join_key = &link->keys.join,
		.lead_ns = lead_ns,
	};
	randombytes_buf(&link->protocol.clock_id, sizeof link->protocol.clock_id);
	pthread_mutex_init(&link->outbox_mutex, NULL);
	pthread_mutex_init(&link->mutex, NULL);
	clock_cond_init(&link->answered);
	control_watch(control, show_changed, link);
	link->thread = xthread("link", run, link);
	return link;
}

void link_destroy(struct link *link)
{
	if (!link)
		return;
	link->stopping = true;
	router_wake(link->protocol.router);
	pthread_join(link->thread, NULL);
	control_unwatch(link->control, link);
	node_registration_destroy(link->protocol.registration);
	router_destroy(link->protocol.router);

	for (struct tile_packet *packet = link->outbox, *next; packet; packet = next) {
		next = packet->next;
		free(packet);
	}
	peers_clear(&link->protocol.peers);
	snapshot_release(link->protocol.snapshot);
	free(link);
}

const char *link_endpoint(const struct link *link)
{
	return router_endpoint(link->protocol.router);
}

struct node_status link_status(struct link *link, const char *node)
{
	pthread_mutex_lock(&link->mutex);

	const struct peer *peer = peers_find(&link->protocol.peers, node);
	struct node_status status = peer ? peer->status : (struct node_status){ 0 };

	if (peer)
		status.plan = peer->plan;
	status.plan.file = NULL;
	pthread_mutex_unlock(&link->mutex);
	return status;
}

static struct image *decode(const struct coded_image *coded)
{
	struct error unused;

	if (!image_size_ok(coded->width, coded->height))
		return NULL;

	struct image *image = image_create((int)coded->width, (int)coded->height);

	if (tile_decode(image, coded->codec, coded->data, &unused))
		return image;
	image_destroy(image);
	return NULL;
}

void link_fetch_pictures(struct link *link, struct picture_request *requests, size_t count)
{
	struct question *questions = xcalloc(count, sizeof *questions);
	int64_t deadline_ns = clock_monotonic_ns() + PICTURE_TIMEOUT_NS;

	pthread_mutex_lock(&link->mutex);
	for (size_t i = 0; i < count; i++) {
		questions[i].node = requests[i].node;
		LIST_INSERT_HEAD(&link->questions, &questions[i], others);
	}
	router_wake(link->protocol.router);
	for (size_t i = 0; i < count; i++) {
		while (!questions[i].answered &&
			clock_cond_wait(&link->answered, &link->mutex, deadline_ns))
			continue;
		LIST_REMOVE(&questions[i], others);
	}
	pthread_mutex_unlock(&link->mutex);

	for (size_t i = 0; i < count; i++) {
		requests[i].image = decode(&questions[i].image);
		free((void *)questions[i].image.data.data);
	}
	free(questions);
}
