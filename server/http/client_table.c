#include "server/http/client_table.h"

#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

#include "proto/os/address.h"
#include "proto/os/clock.h"

#define CONNECTED_MAX 512
#define CLOSING_MAX 64
#define DESCRIPTORS_WANTED 16384
/* A connection may also have a file open, and half of the descriptors are left to the link. */
#define DESCRIPTORS_A_CLIENT 4
#define ANSWERS_MAX_BYTES (64 << 20)
#define SLOWEST_BYTES_A_SECOND 1024
#define SWEEP_NS (250 * NS_PER_MS)
#define LAST_PLACE_NS (900 * NS_PER_MS)
#define EXCUSED INT64_MAX
#define SETTLED (INT64_MAX - 1)

/* The clients from one address. */
struct host_group {
	struct in6_addr host;
	int connected;
};

struct http_client {
	struct client_table *table; /* NULL for a free place */
	struct host_group *group;   /* NULL once it has been hung up on */
	int socket;
	int64_t deadline_ns;
	size_t answer_size;
};

struct client_table {
	int64_t patience_ns;
	int most_connected, capacity;
	struct job sweep;

	pthread_mutex_t mutex;
	int present, connected;
	size_t answer_bytes;
	struct http_client clients[CONNECTED_MAX + CLOSING_MAX];
	struct host_group groups[CONNECTED_MAX + CLOSING_MAX];
};

static void disconnect(struct http_client *client)
{
	if (!client->group)
		return;
	client->group->connected--;
	client->group = NULL;
	client->table->connected--;
	client->table->answer_bytes -= client->answer_size;
}

/* Its own thread then finds the connection broken, and clears up. */
static void hang_up(struct http_client *client)
{
	/* Otherwise the kernel would go on holding what the client has not taken. */
	setsockopt(client->socket, SOL_SOCKET, SO_LINGER, &(struct linger){ .l_onoff = 1 },
		sizeof(struct linger));
	shutdown(client->socket, SHUT_RDWR);
	disconnect(client);
}

/* An address with more connections goes first, so that a crowd displaces only its own. */
static bool goes_before(const struct http_client *a, const struct http_client *b)
{
	if (a->group->connected != b->group->connected)
		return a->group->connected > b->group->connected;
	/* One that has settled is in question only when there are too many. */
	if ((a->deadline_ns == SETTLED) != (b->deadline_ns == SETTLED))
		return a->deadline_ns == SETTLED;
	return a->deadline_ns < b->deadline_ns;
}

/* Among those that hold an answer of at least that size. False if there is none. */
static bool drop_tardiest(
	struct client_table *table, const struct http_client *spared, size_t answer_size)
{
	struct http_client *tardiest = NULL;
	int settled = 0;

	for (int i = 0; i < table->capacity; i++)
		settled += table->clients[i].group && table->clients[i].deadline_ns == SETTLED;

	int64_t safe_ns = settled > table->most_connected / 2 ? EXCUSED : SETTLED;

	for (struct http_client *client = table->clients; client < table->clients + table->capacity;
		client++)
		if (client->group && client != spared && client->deadline_ns < safe_ns &&
			client->answer_size >= answer_size &&
			(!tardiest || goes_before(client, tardiest)))
			tardiest = client;
	if (tardiest)
		hang_up(tardiest);
	return tardiest != NULL;
}

static int64_t sweep(void *context, int64_t now_ns)
{
	struct client_table *table = context;

	pthread_mutex_lock(&table->mutex);
	for (int i = 0; i < table->capacity; i++)
		if (table->clients[i].group && table->clients[i].deadline_ns < now_ns)
			hang_up(&table->clients[i]);
	pthread_mutex_unlock(&table->mutex);
	return now_ns + SWEEP_NS;
}

static int raise_descriptor_limit(void)
{
	struct rlimit limit = { 0 };

	getrlimit(RLIMIT_NOFILE, &limit);
	limit.rlim_cur = MAX(limit.rlim_cur, MIN(limit.rlim_max, DESCRIPTORS_WANTED));
	setrlimit(RLIMIT_NOFILE, &limit);
	getrlimit(RLIMIT_NOFILE, &limit);
	return (int)MIN(limit.rlim_cur, DESCRIPTORS_WANTED);
}

struct client_table *client_table_create(int64_t patience_ns, struct worker *timers)
{
	struct client_table *table = xcalloc(1, sizeof *table);
	int affordable = raise_descriptor_limit() / DESCRIPTORS_A_CLIENT;

	table->patience_ns = patience_ns;
	table->capacity = CLAMP(affordable, 2, CONNECTED_MAX + CLOSING_MAX);
	table->most_connected = table->capacity - MIN(table->capacity / 2, CLOSING_MAX);
	pthread_mutex_init(&table->mutex, NULL);
	job_start(&table->sweep, timers, sweep, table);
	return table;
}

void client_table_destroy(struct client_table *table)
{
	job_stop(&table->sweep);
	free(table);
}

int client_table_capacity(const struct client_table *table)
{
	return table->capacity;
}

/* There are as many groups as places, so a client who has a place finds one. */
static struct host_group *group_of(struct client_table *table, const struct sockaddr *address)
{
	struct in6_addr host = host_of_socket(address);
	struct host_group *unused = table->groups;

	for (struct host_group *group = table->groups; group < table->groups + table->capacity;
		group++) {
		if (memcmp(&group->host, &host, sizeof host) == 0)
			return group;
		if (group->connected == 0)
			unused = group;
	}
	unused->host = host;
	return unused;
}

struct http_client *client_table_admit(
	struct client_table *table, int socket, const struct sockaddr *address)
{
	struct http_client *client = NULL;

	pthread_mutex_lock(&table->mutex);
	while (table->connected >= table->most_connected && drop_tardiest(table, NULL, 0))
		continue;
	for (int i = 0; !client && i < table->capacity; i++)
		if (!table->clients[i].table)
			client = &table->clients[i];
	if (client) {
		*client = (struct http_client){ table, group_of(table, address), socket,
			.deadline_ns = clock_monotonic_ns() + table->patience_ns };
		client->group->connected++;
		table->connected++;
		table->present++;
	}

	int places = table->capacity - table->present;

	pthread_mutex_unlock(&table->mutex);
	/* Arrivals must not outrun the threads that are leaving, or no place would be left. */
	if (places < (table->capacity - table->most_connected) * 3 / 4)
		nanosleep(&(struct timespec){ .tv_nsec = LAST_PLACE_NS / (places + 1) }, NULL);
	return client;
}

void http_client_leave(struct http_client *client)
{
	struct client_table *table = client->table;

	pthread_mutex_lock(&table->mutex);
	disconnect(client);
	client->table = NULL;
	table->present--;
	pthread_mutex_unlock(&table->mutex);
}

static void set_terms(struct http_client *client, int64_t deadline_ns, size_t answer_size)
{
	struct client_table *table = client->table;

	pthread_mutex_lock(&table->mutex);
	if (client->group)
		table->answer_bytes = table->answer_bytes - client->answer_size + answer_size;
	client->deadline_ns = deadline_ns;
	client->answer_size = answer_size;
	while (answer_size && table->answer_bytes > ANSWERS_MAX_BYTES &&
		drop_tardiest(table, client, 1))
		continue;
	pthread_mutex_unlock(&table->mutex);
}

void http_client_await(struct http_client *client, size_t answer_size)
{
	set_terms(client, clock_monotonic_ns() + client->table->patience_ns, answer_size);
}

void http_client_excuse(struct http_client *client)
{
	set_terms(client, EXCUSED, 0);
}

void http_client_settle(struct http_client *client)
{
	set_terms(client, SETTLED, 0);
}

bool http_client_is_connected(struct http_client *client)
{
	pthread_mutex_lock(&client->table->mutex);

	bool connected = client->group != NULL;

	pthread_mutex_unlock(&client->table->mutex);
	return connected;
}

void http_client_progress(struct http_client *client, size_t bytes)
{
	struct client_table *table = client->table;
	int64_t earned_ns = (int64_t)bytes * (NS_PER_S / SLOWEST_BYTES_A_SECOND);
	int64_t latest_ns = clock_monotonic_ns() + table->patience_ns;

	pthread_mutex_lock(&table->mutex);
	if (client->deadline_ns < SETTLED)
		client->deadline_ns = MIN(client->deadline_ns + earned_ns, latest_ns);
	pthread_mutex_unlock(&table->mutex);
}
