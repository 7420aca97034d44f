/* E1.31 (streaming ACN): each universe belongs to the sender with the highest priority. */
#include <string.h>

#include "server/live/universes.h"

#define PREVIEW 0x80
#define FORCE_SYNC 0x20
#define SENDERS_MAX 4

struct e131_sender {
	uint8_t cid[E131_CID_SIZE];
	int sequence, priority;
	int64_t lost_ns; /* 0: the place is free */
};

struct contest {
	struct universe universe;
	struct e131_sender senders[SENDERS_MAX];
	const struct e131_sender *winner;
	int sync_universe; /* that the held slots wait for */
	int64_t synced_ns; /* or when the wait began */
	bool has_synced;
};

struct e131 {
	struct e131_sender syncer;
	int sync_universe; /* the syncer's */
	struct contest contests[];
};

static bool layer_fits(struct bytes bytes, size_t at, size_t end)
{
	return get_be16(bytes.data + at) == E131_LAYER_FLAGS + end - at;
}

static bool is_universe(int number)
{
	return number >= 1 && number <= E131_UNIVERSE_MAX;
}

static struct packet parse_sync(struct bytes bytes)
{
	const uint8_t *in = bytes.data;
	struct packet packet = {
		.kind = PACKET_SYNC,
		.cid = in + E131_CID_AT,
		.sequence = in[E131_SYNC_SEQUENCE_AT],
		.sync_universe = (int)get_be16(in + E131_SYNC_UNIVERSE_AT),
	};

	if (get_be32(in + E131_FRAMING_AT + 2) != E131_FRAMING_SYNC)
		return packet_other("It is a discovery packet.");
	return is_universe(packet.sync_universe)
		? packet
		: packet_malformed("Its sync universe is not from 1 to 63999.");
}

static struct packet parse_data(struct bytes bytes)
{
	const uint8_t *in = bytes.data;
	size_t end = E131_START_CODE_AT + get_be16(in + E131_COUNT_AT);
	struct packet packet = {
		.kind = in[E131_OPTIONS_AT] & E131_TERMINATED ? PACKET_END : PACKET_PIXELS,
		.data = { in + E131_HEADER_SIZE, end - E131_HEADER_SIZE },
		.cid = in + E131_CID_AT,
		.universe = (int)get_be16(in + E131_UNIVERSE_AT),
		.sequence = in[E131_SEQUENCE_AT],
		.priority = in[E131_PRIORITY_AT],
		.sync_universe = (int)get_be16(in + E131_SYNC_ON_AT),
		.force_sync = in[E131_OPTIONS_AT] & FORCE_SYNC,
	};

	if (get_be32(in + E131_FRAMING_AT + 2) != E131_FRAMING_DATA ||
		memcmp(in + E131_DMP_AT + 2, E131_DMP, sizeof E131_DMP - 1) != 0)
		return packet_malformed("Its layers are not those of E1.31 data.");
	if (end > bytes.size || packet.data.size > DMX_SLOTS ||
		!layer_fits(bytes, E131_ROOT_AT, end) || !layer_fits(bytes, E131_FRAMING_AT, end) ||
		!layer_fits(bytes, E131_DMP_AT, end))
		return packet_malformed("Its lengths do not match its size.");
	if (!is_universe(packet.universe) || packet.sync_universe > E131_UNIVERSE_MAX ||
		packet.priority > E131_PRIORITY_MAX)
		return packet_malformed("Its universe or priority is out of range.");
	if (in[E131_OPTIONS_AT] & PREVIEW)
		return packet_other("It is preview data.");
	if (in[E131_START_CODE_AT] != 0 && packet.kind == PACKET_PIXELS)
		return packet_other("Its start code is not 0.");
	return packet;
}

static struct packet parse(struct bytes bytes)
{
	if (bytes.size < E131_SYNC_SIZE ||
		memcmp(bytes.data, E131_IDENTIFIER, sizeof E131_IDENTIFIER) != 0)
		return packet_malformed("It is not E1.31.");

	uint32_t vector = get_be32(bytes.data + E131_ROOT_AT + 2);

	if (vector == E131_ROOT_EXTENDED)
		return parse_sync(bytes);
	if (vector == E131_ROOT_DATA && bytes.size >= E131_HEADER_SIZE)
		return parse_data(bytes);
	return packet_malformed("It is neither whole E1.31 data nor a sync.");
}

static bool is_from(const struct e131_sender *sender, const struct packet *packet, int64_t now_ns)
{
	return sender->lost_ns > now_ns && memcmp(sender->cid, packet->cid, E131_CID_SIZE) == 0;
}

static void hear(struct e131_sender *sender, const struct packet *packet, int64_t now_ns)
{
	memcpy(sender->cid, packet->cid, E131_CID_SIZE);
	sender->sequence = packet->sequence;
	sender->priority = packet->priority;
	sender->lost_ns = now_ns + SENDER_LOSS_NS;
}

static int rank(const struct e131_sender *sender, int64_t now_ns)
{
	return sender && sender->lost_ns > now_ns ? sender->priority : -1;
}

static struct e131_sender *find_sender(
	struct contest *contest, const struct packet *packet, int64_t now_ns)
{
	for (size_t i = 0; i < SENDERS_MAX; i++)
		if (is_from(&contest->senders[i], packet, now_ns))
			return &contest->senders[i];
	return NULL;
}

/* A newcomer takes the place of the weakest that it outranks, if any. */
static struct e131_sender *make_room(struct contest *contest, int priority, int64_t now_ns)
{
	struct e131_sender *weakest = contest->senders;

	for (size_t i = 1; i < SENDERS_MAX; i++)
		if (rank(&contest->senders[i], now_ns) < rank(weakest, now_ns))
			weakest = &contest->senders[i];
	if (rank(weakest, now_ns) >= priority)
		return NULL;
	if (contest->winner == weakest)
		contest->winner = NULL;
	return weakest;
}

/* Among equals the holder stays, since a merge of two pictures is neither. */
static const struct e131_sender *judge(struct contest *contest, int64_t now_ns)
{
	for (size_t i = 0; i < SENDERS_MAX; i++) {
		if (rank(&contest->senders[i], now_ns) > rank(contest->winner, now_ns)) {
			contest->winner = &contest->senders[i];
			contest->universe.held_size = 0;
		}
	}
	return contest->winner;
}

static const char *take_slots(struct receiver *receiver, struct contest *contest, int index,
	const struct packet *packet, int64_t now_ns)
{
	bool unsynced = contest->universe.held_size > 0;

	if (contest->sync_universe != packet->sync_universe) {
		contest->synced_ns = now_ns;
		contest->has_synced = false;
	}
	receiver->sync_universe = contest->sync_universe = packet->sync_universe;

	/* Syncs may never come: they can go to a group while the data comes by unicast. */
	bool may_run_free = packet->force_sync || !contest->has_synced;

	if (!packet->sync_universe ||
		(may_run_free && now_ns - contest->synced_ns >= SENDER_LOSS_NS)) {
		universe_show(receiver, &contest->universe, index, packet->data, now_ns);
		return NULL;
	}
	universe_hold(&contest->universe, packet->data);
	return unsynced ? "It names a sync universe, but no sync has come." : NULL;
}

static const char *take_sync(struct receiver *receiver, const struct packet *packet, int64_t now_ns)
{
	struct e131 *e131 = receiver->state;
	bool released = false;

	if (is_from(&e131->syncer, packet, now_ns) &&
		e131->sync_universe == packet->sync_universe &&
		sequence_lag(packet->sequence, e131->syncer.sequence) >= 0)
		return WHY_LATE;
	hear(&e131->syncer, packet, now_ns);
	e131->sync_universe = packet->sync_universe;
	for (int i = 0; i < universes_count(receiver); i++) {
		struct contest *contest = &e131->contests[i];
		const struct e131_sender *sender = find_sender(contest, packet, now_ns);

		/* A third party may keep time, but a loser's sync would tear the winner's frame. */
		if (contest->sync_universe != packet->sync_universe ||
			(sender && sender != contest->winner))
			continue;
		contest->synced_ns = now_ns;
		contest->has_synced = true;
		released |= universe_release(receiver, &contest->universe, i);
	}
	if (released)
		receiver_show(receiver);
	return NULL;
}

static bool is_deserted(const struct receiver *receiver, int64_t now_ns)
{
	struct e131 *e131 = receiver->state;

	for (int i = universes_count(receiver); i-- > 0;)
		if (rank(judge(&e131->contests[i], now_ns), now_ns) >= 0)
			return false;
	return true;
}

static const char *take(
	struct receiver *receiver, const struct packet *packet, const struct arrival *arrival)
{
	int index = universes_index(receiver, packet->universe);
	int64_t now_ns = arrival->at_ns;

	if (packet->kind == PACKET_SYNC)
		return take_sync(receiver, packet, now_ns);
	if (index < 0)
		return WHY_OTHER_UNIVERSE;

	struct contest *contest = &((struct e131 *)receiver->state)->contests[index];
	struct e131_sender *sender = find_sender(contest, packet, now_ns);

	if (sender && sequence_lag(packet->sequence, sender->sequence) >= 0)
		return WHY_LATE;
	if (packet->kind == PACKET_END) {
		if (sender)
			sender->lost_ns = 0;
		if (sender && is_deserted(receiver, now_ns))
			receiver_end(receiver);
		return NULL;
	}
	sender = sender ? sender : make_room(contest, packet->priority, now_ns);
	if (sender)
		hear(sender, packet, now_ns);
	/* Even for a loser, so that the show does not flash up as a backup sender takes over. */
	receiver_stay(receiver, now_ns);
	if (!sender || sender != judge(contest, now_ns))
		return "Another sender has its universe, with as high a priority or higher.";
	return take_slots(receiver, contest, index, packet, now_ns);
}

const struct protocol e131_protocol = {
	.socket_type = SOCK_DGRAM,
	.addressed = true,
	.parse = parse,
	.state_size = sizeof(struct e131),
	.universe_state_size = sizeof(struct contest),
	.take = take,
};
