#include "proto/os/address.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "proto/base/text.h"

#define IPV4_AT 12
#define IPV4_PREFIX_BITS (8 * IPV4_AT)
#define ALL_BITS 128

static const struct in6_addr any_ipv4 = { .s6_addr = { [10] = 0xff, 0xff } };

bool host_parse(const char *text, struct in6_addr *host)
{
	*host = any_ipv4;
	return inet_pton(AF_INET, text, host->s6_addr + IPV4_AT) == 1 ||
		inet_pton(AF_INET6, text, host) == 1;
}

static bool parse_part(const char *text, const char *end, struct in6_addr *host)
{
	char *part = xasprintf("%.*s", (int)(end - text), text);
	bool ok = host_parse(part, host);

	free(part);
	return ok;
}

bool endpoint_parse(const char *text, struct endpoint *endpoint)
{
	const char *colon = strrchr(text, ':');
	int64_t port;

	if (!colon || !text_to_int(colon + 1, &port) || port < 0 || port > UINT16_MAX)
		return false;
	endpoint->port = (int)port;
	if (text[0] == '[' && colon[-1] == ']')
		return parse_part(text + 1, colon - 1, &endpoint->host);
	return colon == strchr(text, ':') && parse_part(text, colon, &endpoint->host);
}

struct in6_addr host_of_socket(const struct sockaddr *address)
{
	struct in6_addr host = any_ipv4;

	if (address->sa_family == AF_INET6)
		return ((const struct sockaddr_in6 *)address)->sin6_addr;
	memcpy(host.s6_addr + IPV4_AT, &((const struct sockaddr_in *)address)->sin_addr,
		sizeof(struct in_addr));
	return host;
}

char *host_format(const struct in6_addr *host, char text[ADDRESS_SIZE])
{
	if (IN6_IS_ADDR_V4MAPPED(host))
		inet_ntop(AF_INET, host->s6_addr + IPV4_AT, text, ADDRESS_SIZE);
	else
		inet_ntop(AF_INET6, host, text, ADDRESS_SIZE);
	return text;
}

char *endpoint_format(const struct endpoint *endpoint, char text[ADDRESS_SIZE])
{
	char host[ADDRESS_SIZE];

	snprintf(text, ADDRESS_SIZE,
		IN6_IS_ADDR_V4MAPPED(&endpoint->host) ? "%.45s:%d" : "[%.45s]:%d",
		host_format(&endpoint->host, host), (uint16_t)endpoint->port);
	return text;
}

bool host_equal(const struct in6_addr *a, const struct in6_addr *b)
{
	return memcmp(a->s6_addr, b->s6_addr, sizeof a->s6_addr) == 0;
}

bool endpoint_equal(const struct endpoint *a, const struct endpoint *b)
{
	return a->port == b->port && host_equal(&a->host, &b->host);
}

bool host_is_any(const struct in6_addr *host)
{
	return host_equal(host, &any_ipv4) || host_equal(host, &in6addr_any);
}

bool network_has(const struct network *network, const struct in6_addr *host)
{
	const uint8_t *ours = network->host.s6_addr, *theirs = host->s6_addr;
	int whole = network->bits / 8, rest = network->bits % 8;

	return memcmp(ours, theirs, whole) == 0 &&
		(rest == 0 || (ours[whole] ^ theirs[whole]) >> (8 - rest) == 0);
}

bool network_parse(const char *text, struct network *network)
{
	const char *slash = strchrnul(text, '/');
	int implied = strchr(text, ':') ? 0 : IPV4_PREFIX_BITS;
	int64_t bits = ALL_BITS - implied;

	if ((*slash && !text_to_int(slash + 1, &bits)) || bits < 0 || bits > ALL_BITS - implied)
		return false;
	network->bits = implied + (int)bits;
	return parse_part(text, slash, &network->host) &&
		(!IN6_IS_ADDR_V4MAPPED(&network->host) || network->bits >= IPV4_PREFIX_BITS);
}

char *network_format(const struct network *network, char text[ADDRESS_SIZE])
{
	int implied = IN6_IS_ADDR_V4MAPPED(&network->host) ? IPV4_PREFIX_BITS : 0;
	size_t used = strlen(host_format(&network->host, text));

	if (network->bits != ALL_BITS)
		snprintf(text + used, ADDRESS_SIZE - used, "/%d", network->bits - implied);
	return text;
}
