#include "server/http/roster.h"

#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

#include "proto/os/address.h"
#include "proto/os/clock.h"

#define SEATS_MAX 512
#define LEAVERS_MAX 64
#define DESCRIPTORS_WANTED 16384
/* A connection may also have a file open, and half of the descriptors are left to the link. */
#define DESCRIPTORS_A_GUEST 4
#define ANSWERS_MAX_BYTES (64 << 20)
#define SLOWEST_BYTES_A_SECOND 1024
#define SWEEP_NS (250 * NS_PER_MS)
#define LAST_PLACE_NS (900 * NS_PER_MS)
#define EXCUSED INT64_MAX
#define SETTLED (INT64_MAX - 1)

/* The guests from one address. */
struct party {
	struct in6_addr host;
	int seated;
};

struct guest {
	struct roster *roster; /* NULL for a free place */
	struct party *party;   /* NULL once it has been hung up on */
	int socket;
	int64_t deadline_ns;
	size_t answer_size;
};

struct roster {
	int64_t patience_ns;
	int seats, capacity;
	pthread_t sweeper;

	pthread_mutex_t mutex;
	pthread_cond_t closing;
	bool closed;
	int present, seated;
	size_t answer_bytes;
	struct guest guests[SEATS_MAX + LEAVERS_MAX];
	struct party parties[SEATS_MAX + LEAVERS_MAX];
};

static void unseat(struct guest *guest)
{
	if (!guest->party)
		return;
	guest->party->seated--;
	guest->party = NULL;
	guest->roster->seated--;
	guest->roster->answer_bytes -= guest->answer_size;
}

/* Its own thread then finds the connection broken, and clears up. */
static void hang_up(struct guest *guest)
{
	/* Otherwise the kernel would go on holding what the client has not taken. */
	setsockopt(guest->socket, SOL_SOCKET, SO_LINGER, &(struct linger){ .l_onoff = 1 },
		sizeof(struct linger));
	shutdown(guest->socket, SHUT_RDWR);
	unseat(guest);
}

/* An address with more connections goes first, so that a crowd displaces only its own. */
static bool goes_before(const struct guest *a, const struct guest *b)
{
	if (a->party->seated != b->party->seated)
		return a->party->seated > b->party->seated;
	/* One that has settled is in question only when there are too many. */
	if ((a->deadline_ns == SETTLED) != (b->deadline_ns == SETTLED))
		return a->deadline_ns == SETTLED;
	return a->deadline_ns < b->deadline_ns;
}

/* Among those that hold an answer of at least that size. False if there is none. */
static bool drop_tardiest(struct roster *roster, const struct guest *spared, size_t answer_size)
{
	struct guest *tardiest = NULL;
	int settled = 0;

	for (int i = 0; i < roster->capacity; i++)
		settled += roster->guests[i].party && roster->guests[i].deadline_ns == SETTLED;

	int64_t safe_ns = settled > roster->seats / 2 ? EXCUSED : SETTLED;

	for (struct guest *guest = roster->guests; guest < roster->guests + roster->capacity;
		guest++)
		if (guest->party && guest != spared && guest->deadline_ns < safe_ns &&
			guest->answer_size >= answer_size &&
			(!tardiest || goes_before(guest, tardiest)))
			tardiest = guest;
	if (tardiest)
		hang_up(tardiest);
	return tardiest != NULL;
}

static void *sweep(void *context)
{
	struct roster *roster = context;

	pthread_mutex_lock(&roster->mutex);
	while (!roster->closed) {
		int64_t now_ns = clock_monotonic_ns();

		for (int i = 0; i < roster->capacity; i++)
			if (roster->guests[i].party && roster->guests[i].deadline_ns < now_ns)
				hang_up(&roster->guests[i]);
		clock_cond_wait(&roster->closing, &roster->mutex, now_ns + SWEEP_NS);
	}
	pthread_mutex_unlock(&roster->mutex);
	return NULL;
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

struct roster *roster_create(int64_t patience_ns)
{
	struct roster *roster = xcalloc(1, sizeof *roster);
	int affordable = raise_descriptor_limit() / DESCRIPTORS_A_GUEST;

	roster->patience_ns = patience_ns;
	roster->capacity = CLAMP(affordable, 2, SEATS_MAX + LEAVERS_MAX);
	roster->seats = roster->capacity - MIN(roster->capacity / 2, LEAVERS_MAX);
	pthread_mutex_init(&roster->mutex, NULL);
	clock_cond_init(&roster->closing);
	roster->sweeper = xthread("roster", sweep, roster);
	return roster;
}

void roster_destroy(struct roster *roster)
{
	pthread_mutex_lock(&roster->mutex);
	roster->closed = true;
	pthread_cond_signal(&roster->closing);
	pthread_mutex_unlock(&roster->mutex);
	pthread_join(roster->sweeper, NULL);
	free(roster);
}

int roster_capacity(const struct roster *roster)
{
	return roster->capacity;
}

/* There are as many parties as places, so a guest who has a place finds one. */
static struct party *party_of(struct roster *roster, const struct sockaddr *address)
{
	struct in6_addr host = host_of_socket(address);
	struct party *unused = roster->parties;

	for (struct party *party = roster->parties; party < roster->parties + roster->capacity;
		party++) {
		if (memcmp(&party->host, &host, sizeof host) == 0)
			return party;
		if (party->seated == 0)
			unused = party;
	}
	unused->host = host;
	return unused;
}

struct guest *roster_admit(struct roster *roster, int socket, const struct sockaddr *address)
{
	struct guest *guest = NULL;

	pthread_mutex_lock(&roster->mutex);
	while (roster->seated >= roster->seats && drop_tardiest(roster, NULL, 0))
		continue;
	for (int i = 0; !guest && i < roster->capacity; i++)
		if (!roster->guests[i].roster)
			guest = &roster->guests[i];
	if (guest) {
		*guest = (struct guest){ roster, party_of(roster, address), socket,
			.deadline_ns = clock_monotonic_ns() + roster->patience_ns };
		guest->party->seated++;
		roster->seated++;
		roster->present++;
	}

	int places = roster->capacity - roster->present;

	pthread_mutex_unlock(&roster->mutex);
	/* Arrivals must not outrun the threads that are leaving, or there would be no place left.
	 */
	if (places < (roster->capacity - roster->seats) * 3 / 4)
		nanosleep(&(struct timespec){ .tv_nsec = LAST_PLACE_NS / (places + 1) }, NULL);
	return guest;
}

void guest_leave(struct guest *guest)
{
	struct roster *roster = guest->roster;

	pthread_mutex_lock(&roster->mutex);
	unseat(guest);
	guest->roster = NULL;
	roster->present--;
	pthread_mutex_unlock(&roster->mutex);
}

static void set_terms(struct guest *guest, int64_t deadline_ns, size_t answer_size)
{
	struct roster *roster = guest->roster;

	pthread_mutex_lock(&roster->mutex);
	if (guest->party)
		roster->answer_bytes = roster->answer_bytes - guest->answer_size + answer_size;
	guest->deadline_ns = deadline_ns;
	guest->answer_size = answer_size;
	while (answer_size && roster->answer_bytes > ANSWERS_MAX_BYTES &&
		drop_tardiest(roster, guest, 1))
		continue;
	pthread_mutex_unlock(&roster->mutex);
}

void guest_await(struct guest *guest, size_t answer_size)
{
	set_terms(guest, clock_monotonic_ns() + guest->roster->patience_ns, answer_size);
}

void guest_excuse(struct guest *guest)
{
	set_terms(guest, EXCUSED, 0);
}

void guest_settle(struct guest *guest)
{
	set_terms(guest, SETTLED, 0);
}

bool guest_is_seated(struct guest *guest)
{
	pthread_mutex_lock(&guest->roster->mutex);

	bool seated = guest->party != NULL;

	pthread_mutex_unlock(&guest->roster->mutex);
	return seated;
}

void guest_progress(struct guest *guest, size_t bytes)
{
	struct roster *roster = guest->roster;
	int64_t earned_ns = (int64_t)bytes * (NS_PER_S / SLOWEST_BYTES_A_SECOND);
	int64_t latest_ns = clock_monotonic_ns() + roster->patience_ns;

	pthread_mutex_lock(&roster->mutex);
	if (guest->deadline_ns < SETTLED)
		guest->deadline_ns = MIN(guest->deadline_ns + earned_ns, latest_ns);
	pthread_mutex_unlock(&roster->mutex);
}
