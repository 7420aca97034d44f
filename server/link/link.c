#include "server/link/link.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "proto/pixel/tile.h"
#include "server/link/online_set.h"
#include "server/link/transfer.h"

#define TICK_MS 250
/* Making the set takes a step for each node, and a large wall joins all at once. */
#define ONLINE_GAP_NS (50 * NS_PER_MS)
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

	struct router *router;
	struct node_registration *registration;

	struct inbox outbox;
	struct mailbox node_maps, online_sets;
	const struct node_map *posted_map; /* the editing thread's */
	int64_t online_due_ns;

	pthread_mutex_t mutex;
	pthread_cond_t answered;
	struct node_protocol protocol;
	LIST_HEAD(, question) questions;
	int64_t last_question_id;
};

void link_post(struct link *link, struct inbox_entry *packets)
{
	if (!packets)
		return;
	for (struct inbox_entry *packet; (packet = inbox_next(&packets));)
		inbox_add(&link->outbox, packet);
	router_wake(link->router);
}

void link_set_plan(struct link *link, const char *node, const struct fallback_plan *plan)
{
	pthread_mutex_lock(&link->mutex);
	if (transfer_set_plan(&link->protocol, node, plan))
		router_wake(link->router);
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

	for (int i = 0; i < RECEIVE_BATCH && router_receive(link->router, &sender, &message); i++) {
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
	const struct node_map *nodes = mailbox_take(&link->node_maps);

	if (nodes)
		node_protocol_follow(&link->protocol, nodes);
}

/* Returns when to call again. */
static int64_t post_online(struct link *link, int64_t now_ns)
{
	struct peers *peers = &link->protocol.peers;

	if (peers->online_changed && now_ns >= link->online_due_ns) {
		json_decref((json_t *)mailbox_put(&link->online_sets, online_set_create(peers)));
		peers->online_changed = false;
		link->online_due_ns = now_ns + ONLINE_GAP_NS;
	}
	return peers->online_changed ? link->online_due_ns : INT64_MAX;
}

static void work(struct link *link)
{
	struct inbox_entry *packets = inbox_take(&link->outbox);
	struct application application;

	link->keys = keyring_keys(link->keyring);
	router_use_keys(link->router, &link->keys.link);
	follow_show(link);
	for (struct tile_packet *packet; (packet = inbox_next(&packets));)
		node_protocol_deliver(&link->protocol, packet);
	while (node_registration_take(link->registration, &application)) {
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
	int64_t tick_ns = 0, due_ns = INT64_MAX;

	while (!link->stopping) {
		int64_t wait_ms = (MIN(due_ns, tick_ns) - clock_monotonic_ns()) / NS_PER_MS + 1;

		router_wait(link->router, (int)CLAMP(wait_ms, 0, TICK_MS));
		pthread_mutex_lock(&link->mutex);
		work(link);
		due_ns = transfer_send(&link->protocol, clock_monotonic_ns());
		if (clock_monotonic_ns() >= tick_ns) {
			node_protocol_expire(&link->protocol);
			tick_ns = clock_monotonic_ns() + TICK_MS * NS_PER_MS;
		}

		int64_t online_ns = post_online(link, clock_monotonic_ns());

		due_ns = MIN(due_ns, online_ns);
		pthread_mutex_unlock(&link->mutex);
	}
	return NULL;
}

/* It holds no snapshot, since the last to let go of one may wait for the fonts. */
static void show_changed(void *context, const struct snapshot *snapshot)
{
	struct link *link = context;

	if (snapshot->nodes != link->posted_map)
		node_map_release(mailbox_put(&link->node_maps, node_map_hold(snapshot->nodes)));
	link->posted_map = snapshot->nodes;
	router_wake(link->router); /* a restore may have changed the keys */
}

static size_t send_message(
	void *link, const struct connection *connection, const struct message *message)
{
	return router_send(((struct link *)link)->router, connection, message);
}

static void save_node(
	void *link, const struct sender *sender, const struct resource *node, unsigned codecs)
{
	node_registration_apply(((struct link *)link)->registration, sender, node, codecs);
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
	link->router = router;
	link->registration = node_registration_create(control, router, jobs);
	link->protocol = (struct node_protocol){
		.transport = { send_message, save_node, link },
		.clocks = &system_clocks,
		.join_key = &link->keys.join,
		.lead_ns = lead_ns,
	};
	randombytes_buf(&link->protocol.clock_id, sizeof link->protocol.clock_id);
	pthread_mutex_init(&link->mutex, NULL);
	clock_cond_init(&link->answered);
	control_watch(control, STATE_CONFIGURATION, show_changed, link);
	link->thread = xthread("link", run, link);
	return link;
}

void link_destroy(struct link *link)
{
	if (!link)
		return;
	link->stopping = true;
	router_wake(link->router);
	pthread_join(link->thread, NULL);
	control_unwatch(link->control, link);
	node_registration_destroy(link->registration);
	router_destroy(link->router);

	struct inbox_entry *packets = inbox_take(&link->outbox);

	while (packets)
		free(inbox_next(&packets));
	node_protocol_finish(&link->protocol);
	node_map_release(mailbox_take(&link->node_maps));
	json_decref(link_take_online(link));
	free(link);
}

const char *link_endpoint(const struct link *link)
{
	return router_endpoint(link->router);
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

json_t *link_online(struct link *link)
{
	pthread_mutex_lock(&link->mutex);

	json_t *online = online_set_create(&link->protocol.peers);

	pthread_mutex_unlock(&link->mutex);
	return online;
}

json_t *link_take_online(struct link *link)
{
	return (json_t *)mailbox_take(&link->online_sets);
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
	router_wake(link->router);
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
