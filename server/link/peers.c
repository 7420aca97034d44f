#include "server/link/peers.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

/* The trees hold pointers to the peers' keys, from which the peers follow. */
#define PEER_OF(found, member) \
	((found) ? (struct peer *)(*(char **)(found)-offsetof(struct peer, member)) : NULL)

static int compare_names(const void *a, const void *b)
{
	return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static int compare_connections(const void *a, const void *b)
{
	return connection_compare(a, b);
}

struct peer *peers_find(const struct peers *peers, const char *name)
{
	void *found = tfind(&name, &peers->by_name, compare_names);

	return PEER_OF(found, name);
}

static struct peer *find_connection(const struct peers *peers, const struct connection *connection)
{
	void *found = tfind(connection, &peers->by_connection, compare_connections);

	return PEER_OF(found, sender.connection);
}

struct peer *peers_find_sender(const struct peers *peers, const struct sender *sender)
{
	struct peer *peer = find_connection(peers, &sender->connection);

	return peer && strcmp(peer->sender.public_key, sender->public_key) == 0 ? peer : NULL;
}

struct peer *peers_get(struct peers *peers, const char *name)
{
	struct peer *peer = peers_find(peers, name);

	if (peer)
		return peer;
	peer = xcalloc(1, sizeof *peer);
	peer->name = xstrdup(name);
	tsearch(&peer->name, &peers->by_name, compare_names);
	peers->all.at = xrealloc(peers->all.at, peers->all.count + 1, sizeof peer);
	peers->all.at[peers->all.count++] = peer;
	return peer;
}

void peers_remove_at(struct peers *peers, size_t index)
{
	struct peer *peer = peers->all.at[index];

	peers_disconnect(peers, peer);
	tdelete(&peer->name, &peers->by_name, compare_names);
	peers->all.at[index] = peers->all.at[--peers->all.count];
	free(peer->newest);
	loop_file_release(peer->plan.file);
	free((char *)peer->name);
	free(peer);
}

void peers_clear(struct peers *peers)
{
	while (peers->all.count > 0)
		peers_remove_at(peers, peers->all.count - 1);
	free(peers->all.at);
	peers->all.at = NULL;
}

void peers_connect(struct peers *peers, struct peer *peer, const struct sender *sender)
{
	struct peer *other = find_connection(peers, &sender->connection);

	if (other)
		peers_disconnect(peers, other);
	peers_disconnect(peers, peer);

	peer->sender = *sender;
	peer->window = (struct window){ 0 };
	peer->newest_sent = peer->plan_sent = false;
	peer->wanted.loop_id = peer->status.heartbeat.loop_id = 0;
	peer->status.online = peers->online_changed = true;
	memcpy(peer->status.address, sender->address, sizeof peer->status.address);
	tsearch(&peer->sender.connection, &peers->by_connection, compare_connections);
}

void peers_disconnect(struct peers *peers, struct peer *peer)
{
	if (peer->status.online)
		tdelete(&peer->sender.connection, &peers->by_connection, compare_connections);
	peers->online_changed |= peer->status.online;
	peer->status.online = false;
}
