#include "server/link/transfer.h"

#include <string.h>

/* Between pieces, to whichever nodes: 26 Mbit/s in all, however large the wall. */
#define PIECE_GAP_NS (5 * NS_PER_MS)

bool transfer_set_plan(
	struct node_protocol *protocol, const char *node, const struct fallback_plan *plan)
{
	struct peer *peer = peers_get(&protocol->peers, node);
	struct fallback_plan old = peer->plan;

	peer->plan = *plan;
	loop_file_hold(plan->file);
	loop_file_release(old.file);
	if (old.generation && memcmp(&old.fallback, &plan->fallback, sizeof old.fallback) == 0)
		return false;
	peer->plan_sent = false;
	protocol->transfer_ns = 0;
	return true;
}

void transfer_request(
	struct node_protocol *protocol, const struct sender *sender, const struct piece *piece)
{
	struct peer *peer = peers_find_sender(&protocol->peers, sender);

	if (!peer)
		return;
	peer->wanted = (struct piece){ .loop_id = piece->loop_id, .offset = piece->offset };
	protocol->transfer_ns = MIN(protocol->transfer_ns, protocol->piece_sent_ns + PIECE_GAP_NS);
}

/* Until there is something better to say, the node keeps what it has. */
static bool needs_plan(const struct peer *peer)
{
	const struct fallback_plan *plan = &peer->plan;

	return peer->status.online && !peer->plan_sent && plan->generation &&
		(plan->file || plan->fallback.on_lost != ON_LOST_STANDBY);
}

/* A node can only ever be sent its own file. */
static bool needs_piece(const struct peer *peer)
{
	const struct loop_file *file = peer->plan.file;

	return peer->status.online && file && peer->wanted.loop_id == file->id &&
		peer->wanted.offset >= 0 && peer->wanted.offset < (int64_t)file->size;
}

static bool send_piece(struct node_protocol *protocol, struct peer *peer, int64_t now_ns)
{
	/* A node whose live tiles are waiting has no room for more. */
	if (!needs_piece(peer) ||
		!window_is_open(&peer->window, now_ns, protocol->lead_ns + LINK_ACK_NS))
		return false;

	const struct loop_file *file = peer->plan.file;
	struct message message = { MESSAGE_PIECE, .piece = peer->wanted };
	size_t offset = (size_t)peer->wanted.offset;

	message.piece.data = (struct bytes){ file->data + offset,
		MIN(file->size - offset, STANDBY_PIECE_BYTES) };
	peer->wanted.loop_id = 0;
	return node_protocol_send(protocol, peer, &message);
}

int64_t transfer_send(struct node_protocol *protocol, int64_t now_ns)
{
	size_t count = protocol->peers.all.count, first = protocol->piece_turn;

	if (now_ns < protocol->transfer_ns)
		return protocol->transfer_ns;
	protocol->transfer_ns = INT64_MAX;
	for (size_t i = first; i < first + count; i++) {
		struct peer *peer = protocol->peers.all.at[i % count];

		if (needs_plan(peer))
			peer->plan_sent = node_protocol_send(protocol, peer,
				&(struct message){
					MESSAGE_FALLBACK, .fallback = peer->plan.fallback });
		if (now_ns >= protocol->piece_sent_ns + PIECE_GAP_NS &&
			send_piece(protocol, peer, now_ns)) {
			protocol->piece_sent_ns = now_ns;
			protocol->piece_turn = (i + 1) % count;
		}
		if (needs_plan(peer) || needs_piece(peer))
			protocol->transfer_ns = now_ns + PIECE_GAP_NS;
	}
	return protocol->transfer_ns;
}
