#include "server/link/node_protocol.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "proto/base/log.h"
#include "proto/pixel/tile.h"
#include "server/link/admission.h"

/* A refused node keeps asking. */
#define REFUSAL_LOG_GAP_NS (10 * NS_PER_S)

static size_t send_to(const struct node_protocol *protocol, const struct connection *connection,
	const struct message *message)
{
	return protocol->transport.send(protocol->transport.context, connection, message);
}

bool node_protocol_send(
	struct node_protocol *protocol, struct peer *peer, const struct message *message)
{
	size_t size =
		peer->status.online ? send_to(protocol, &peer->sender.connection, message) : 0;

	peer->status.bytes_sent += (int64_t)size;
	return size > 0;
}

static void send_newest(struct node_protocol *protocol, struct peer *peer)
{
	int64_t now_ns = protocol->clocks->monotonic_ns();

	/* Which codecs a node reads is not known until it is online. */
	if (!peer->status.online || !peer->newest || peer->newest_sent ||
		!window_is_open(&peer->window, now_ns, protocol->lead_ns + 2 * LINK_ACK_NS))
		return;
	peer->newest = tile_packet_recode(peer->newest, peer->codecs);
	peer->newest->tile.sequence = peer->window.sent + 1;
	if (!node_protocol_send(
		    protocol, peer, &(struct message){ MESSAGE_TILE, .tile = peer->newest->tile }))
		return;
	window_advance(&peer->window, now_ns);
	peer->newest_sent = true;
	peer->status.tiles_sent++;
}

static bool same_picture(const struct tile *a, const struct tile *b)
{
	return memcmp(&a->shading, &b->shading, sizeof a->shading) == 0 &&
		a->image.width == b->image.width && a->image.codec == b->image.codec &&
		a->image.data.size == b->image.data.size &&
		memcmp(a->image.data.data, b->image.data.data, a->image.data.size) == 0;
}

void node_protocol_deliver(struct node_protocol *protocol, struct tile_packet *packet)
{
	struct peer *peer = peers_get(&protocol->peers, packet->node);

	if (peer->newest && same_picture(&peer->newest->tile, &packet->tile)) {
		free(packet);
		return;
	}
	free(peer->newest);
	peer->newest = packet;
	peer->newest_sent = false;
	send_newest(protocol, peer);
}

static struct placement placement_of(const struct node_map *nodes, const char *node)
{
	struct node_place place = node_map_find(nodes, node);
	const struct wall *wall = place.wall;
	const struct panel *panel = place.panel;

	if (!wall)
		return (struct placement){ 0 };

	struct rect area = wall_panel_area(wall, panel);

	return (struct placement){
		.number = panel->number,
		.x = area.x,
		.y = area.y,
		.width = area.width,
		.height = area.height,
		.canvas_width = wall->width,
		.canvas_height = wall->height,
		.frozen = wall->frozen,
		.rotation = panel->rotation,
		.flip_x = panel->flip_x,
		.flip_y = panel->flip_y,
	};
}

static void send_placement(
	struct node_protocol *protocol, struct peer *peer, struct placement placement)
{
	peer->placement = placement;
	node_protocol_send(protocol, peer, &(struct message){ MESSAGE_PANEL, .panel = placement });
}

static void refuse(struct node_protocol *protocol, const struct sender *sender, const char *name,
	const struct error *why)
{
	struct message refusal = { MESSAGE_REFUSAL,
		.refusal.revoked = why->code == ERROR_FORBIDDEN };
	int64_t now_ns = protocol->clocks->monotonic_ns();

	snprintf(refusal.refusal.reason, sizeof refusal.refusal.reason, "%s", why->message);
	send_to(protocol, &sender->connection, &refusal);
	if (protocol->refusal_logged_ns &&
		now_ns - protocol->refusal_logged_ns < REFUSAL_LOG_GAP_NS)
		return;
	protocol->refusal_logged_ns = now_ns;
	log_warn("Refused node \"%s\" at %s: %s", name, sender->address, why->message);
}

/* The node is told why, so that it goes dark at once. */
static void cut_off(struct node_protocol *protocol, struct peer *peer)
{
	struct error why;

	if (peer->status.online &&
		!admission_check_barred(protocol->nodes->show, peer->sender.public_key, &why))
		refuse(protocol, &peer->sender, peer->name, &why);
	peers_disconnect(&protocol->peers, peer);
}

void node_protocol_follow(struct node_protocol *protocol, const struct node_map *nodes)
{
	node_map_release(protocol->nodes);
	protocol->nodes = nodes;

	for (size_t i = protocol->peers.all.count; i-- > 0;) {
		struct peer *peer = protocol->peers.all.at[i];
		const struct node *node = show_find_node(nodes->show, peer->name);
		struct placement placement = placement_of(nodes, peer->name);

		if (!node)
			peers_remove_at(&protocol->peers, i);
		else if (node->revoked || strcmp(node->public_key, peer->sender.public_key) != 0)
			cut_off(protocol, peer);
		else if (memcmp(&placement, &peer->placement, sizeof placement) != 0)
			send_placement(protocol, peer, placement);
	}
}

void node_protocol_finish(struct node_protocol *protocol)
{
	peers_clear(&protocol->peers);
	node_map_release(protocol->nodes);
}

/* A cloned SD card makes two nodes with one name and key, which would oust each other for ever. */
static bool has_twin(struct node_protocol *protocol, struct peer *peer, const struct sender *sender)
{
	struct message probe = { MESSAGE_PANEL, .panel = peer->placement };

	return connection_compare(&peer->sender.connection, &sender->connection) != 0 &&
		protocol->clocks->monotonic_ns() - peer->heard_ns < LINK_HEARTBEAT_NS * 3 / 2 &&
		node_protocol_send(protocol, peer, &probe);
}

static void welcome(struct node_protocol *protocol, const struct sender *sender, const char *name,
	unsigned codecs)
{
	struct peer *peer = peers_get(&protocol->peers, name);
	struct message message = { MESSAGE_WELCOME,
		.welcome = { LINK_VERSION, protocol->clock_id } };

	if (has_twin(protocol, peer, sender)) {
		refuse(protocol, sender, name,
			&(struct error){ .code = ERROR_CONFLICT,
				.message =
					"A node with this name and key is already online. Stop it, or give "
					"this one its own --name and --state." });
		return;
	}
	if (!peer->status.online)
		log_info("Node \"%s\" is online, at %s.", name, sender->address);
	peers_connect(&protocol->peers, peer, sender);
	peer->codecs = codecs | TILE_CODECS_BASELINE;
	protocol->transfer_ns = 0;
	peer->heard_ns = protocol->clocks->monotonic_ns();
	node_protocol_send(protocol, peer, &message);
	send_placement(protocol, peer, placement_of(protocol->nodes, name));

	/* It may have been drawn hours ago, but it is not late. */
	if (peer->newest && peer->newest->tile.show_at_ns < peer->heard_ns)
		peer->newest->tile.show_at_ns = peer->heard_ns + protocol->lead_ns;
	send_newest(protocol, peer);
}

void node_protocol_hello(
	struct node_protocol *protocol, const struct sender *sender, const struct hello *hello)
{
	const struct node *known =
		admission_find(protocol->nodes->show, hello->name, sender->public_key);
	struct error err;
	struct resource *node = admission_judge(
		protocol->nodes->show, protocol->join_key, hello, sender->public_key, &err);

	if (!node) {
		refuse(protocol, sender, hello->name, &err);
		return;
	}
	/* A known node need not wait for the disk, which may be full. */
	if (known)
		welcome(protocol, sender, hello->name, hello->codecs);
	if (!known ||
		(!json_equal(known->resource.document, node->document) &&
			peers_find_sender(&protocol->peers, sender)))
		protocol->transport.save(protocol->transport.context, sender, node, hello->codecs);
	resource_release(node);
}

void node_protocol_decided(struct node_protocol *protocol, const struct application *application)
{
	const char *name = application->node->name;

	if (peers_find_sender(&protocol->peers, &application->sender)) {
		if (application->err.code)
			log_warn("Cannot save the new board of node \"%s\". %s", name,
				application->err.message);
	} else if (application->err.code) {
		refuse(protocol, &application->sender, name, &application->err);
	} else if (admission_find(protocol->nodes->show, name, application->sender.public_key)) {
		welcome(protocol, &application->sender, name, application->codecs);
	}
}

void node_protocol_heartbeat(struct node_protocol *protocol, const struct sender *sender,
	const struct heartbeat *heartbeat, int64_t received_ns)
{
	struct peer *peer = peers_find_sender(&protocol->peers, sender);
	int64_t calendar_offset_us = protocol->clocks->calendar_offset_us();

	if (!peer) {
		send_to(protocol, &sender->connection,
			&(struct message){ .type = MESSAGE_STRANGER });
		return;
	}
	node_protocol_send(protocol, peer,
		&(struct message){ MESSAGE_ECHO,
			.echo = { heartbeat->sent_ns, received_ns, protocol->clocks->monotonic_ns(),
				calendar_offset_us } });
	peer->heard_ns = received_ns;
	peer->status.heartbeat = *heartbeat;
	window_acknowledge(&peer->window, heartbeat->tile_sequence);
	send_newest(protocol, peer);
}

void node_protocol_expire(struct node_protocol *protocol)
{
	int64_t now_ns = protocol->clocks->monotonic_ns();

	for (size_t i = 0; i < protocol->peers.all.count; i++) {
		struct peer *peer = protocol->peers.all.at[i];

		if (peer->status.online && now_ns - peer->heard_ns > LINK_SILENCE_NS) {
			log_warn("Node \"%s\" is offline.", peer->name);
			peers_disconnect(&protocol->peers, peer);
		}
	}
}
