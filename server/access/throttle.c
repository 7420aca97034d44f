#include "server/access/throttle.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>

#include "proto/os/clock.h"

#define FREE_FAILURES 5
#define MOST_DOUBLINGS 8
/* Only time forgives: were it success, one good account would buy guesses at another. */
#define FORGIVEN_NS (900 * NS_PER_S)

/* One IPv6 subscriber has a whole /64 to take addresses from. Returns `source`. */
static const char *source_of(const char *address, char source[THROTTLE_ADDRESS_SIZE])
{
	struct in6_addr host;

	snprintf(source, THROTTLE_ADDRESS_SIZE, "%.*s", (int)strcspn(address, "%"), address);
	if (inet_pton(AF_INET6, source, &host) != 1 || IN6_IS_ADDR_V4MAPPED(&host))
		return source;
	memset(host.s6_addr + 8, 0, 8);
	return inet_ntop(AF_INET6, &host, source, THROTTLE_ADDRESS_SIZE);
}

/* The address's own row, or else the one that failed longest ago. */
static size_t row_for(const struct throttle *throttle, const char *address)
{
	size_t oldest = 0;

	for (size_t i = 0; i < THROTTLE_ADDRESSES; i++) {
		if (strcmp(throttle->offenders[i].address, address) == 0)
			return i;
		if (throttle->offenders[i].failed_ns < throttle->offenders[oldest].failed_ns)
			oldest = i;
	}
	return oldest;
}

static int failures_of(const struct offender *row, const char *address, int64_t now_ns)
{
	return strcmp(row->address, address) == 0 && now_ns - row->failed_ns < FORGIVEN_NS
		? row->failures
		: 0;
}

int64_t throttle_wait_ns(const struct throttle *throttle, const char *address, int64_t now_ns)
{
	char source[THROTTLE_ADDRESS_SIZE];

	address = source_of(address, source);

	const struct offender *row = &throttle->offenders[row_for(throttle, address)];
	int doublings = failures_of(row, address, now_ns) - FREE_FAILURES;

	if (doublings < 0)
		return 0;
	return MAX(0, row->failed_ns + (NS_PER_S << MIN(doublings, MOST_DOUBLINGS)) - now_ns);
}

void throttle_fail(struct throttle *throttle, const char *address, int64_t now_ns)
{
	char source[THROTTLE_ADDRESS_SIZE];

	address = source_of(address, source);

	struct offender *row = &throttle->offenders[row_for(throttle, address)];

	row->failures = failures_of(row, address, now_ns) + 1;
	row->failed_ns = now_ns;
	snprintf(row->address, sizeof row->address, "%s", address);
}
