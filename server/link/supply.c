#include "server/link/supply.h"

#include <string.h>

/* Between pieces, to whichever nodes: 26 Mbit/s in all, however large the wall. */
#define PIECE_GAP_NS (5 * NS_PER_MS)

bool supply_brief(struct talk *talk, const char *node, const struct briefing *briefing)
{
	struct peer *peer = peers_get(&talk->peers, node);
	struct briefing old = peer->briefing;

	peer->briefing = *briefing;
	loop_file_hold(briefing->file);
	loop_file_release(old.file);
	if (old.generation && memcmp(&old.fallback, &briefing->fallback, sizeof old.fallback) == 0)
		return false;
	peer->briefed = false;
	talk->supply_ns = 0;
	return true;
}

void supply_request(struct talk *talk, const struct sender *sender, const struct piece *piece)
{
	struct peer *peer = peers_find_sender(&talk->peers, sender);

	if (!peer)
		return;
	peer->wanted = (struct piece){ .loop_id = piece->loop_id, .offset = piece->offset };
	talk->supply_ns = MIN(talk->supply_ns, talk->piece_sent_ns + PIECE_GAP_NS);
}

/* Until there is something better to say, the node keeps what it has. */
static bool needs_briefing(const struct peer *peer)
{
	const struct briefing *briefing = &peer->briefing;

	return peer->status.online && !peer->briefed && briefing->generation &&
		(briefing->file || briefing->fallback.on_lost != ON_LOST_STANDBY);
}

/* A node can only ever be sent its own file. */
static bool needs_piece(const struct peer *peer)
{
	const struct loop_file *file = peer->briefing.file;

	return peer->status.online && file && peer->wanted.loop_id == file->id &&
		peer->wanted.offset >= 0 && peer->wanted.offset < (int64_t)file->size;
}

static bool send_piece(struct talk *talk, struct peer *peer, int64_t now_ns)
{
	/* A node whose live tiles are waiting has no room for more. */
	if (!needs_piece(peer) ||
		!window_is_open(&peer->window, now_ns, talk->lead_ns + LINK_ACK_NS))
		return false;

	const struct loop_file *file = peer->briefing.file;
	struct message message = { MESSAGE_PIECE, .piece = peer->wanted };
	size_t offset = (size_t)peer->wanted.offset;

	message.piece.data = (struct bytes){ file->data + offset,
		MIN(file->size - offset, STANDBY_PIECE_BYTES) };
	peer->wanted.loop_id = 0;
	return talk_send(talk, peer, &message);
}

int64_t supply_send(struct talk *talk, int64_t now_ns)
{
	size_t count = talk->peers.all.count, first = talk->piece_turn;

	if (now_ns < talk->supply_ns)
		return talk->supply_ns;
	talk->supply_ns = INT64_MAX;
	for (size_t i = first; i < first + count; i++) {
		struct peer *peer = talk->peers.all.at[i % count];

		if (needs_briefing(peer))
			peer->briefed = talk_send(talk, peer,
				&(struct message){
					MESSAGE_FALLBACK, .fallback = peer->briefing.fallback });
		if (now_ns >= talk->piece_sent_ns + PIECE_GAP_NS &&
			send_piece(talk, peer, now_ns)) {
			talk->piece_sent_ns = now_ns;
			talk->piece_turn = (i + 1) % count;
		}
		if (needs_briefing(peer) || needs_piece(peer))
			talk->supply_ns = now_ns + PIECE_GAP_NS;
	}
	return talk->supply_ns;
}
