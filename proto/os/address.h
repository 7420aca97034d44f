/* Numeric network addresses. IPv4 is held as IPv6 holds it, under ::ffff:0:0/96. */
#pragma once

#include <netinet/in.h>

#include "proto/base/util.h"

#define ADDRESS_SIZE (INET6_ADDRSTRLEN + sizeof "[]:65535")

struct endpoint {
	struct in6_addr host;
	int port;
};

/* One host, or a range such as 192.168.1.0/24. */
struct network {
	struct in6_addr host;
	int bits; /* of the 128 */
};

/* HOST:PORT or [IPV6]:PORT. */
struct in6_addr host_of_socket(const struct sockaddr *address);
bool endpoint_parse(const char *text, struct endpoint *endpoint);
bool host_parse(const char *text, struct in6_addr *host);
/* Both return `text`. */
char *endpoint_format(const struct endpoint *endpoint, char text[ADDRESS_SIZE]);
char *host_format(const struct in6_addr *host, char text[ADDRESS_SIZE]);

bool host_equal(const struct in6_addr *a, const struct in6_addr *b);
bool endpoint_equal(const struct endpoint *a, const struct endpoint *b);
/* 0.0.0.0 or :: */
bool host_is_any(const struct in6_addr *host);
/* An address alone, or a range such as 192.168.1.0/24. */
bool network_parse(const char *text, struct network *network);
char *network_format(const struct network *network, char text[ADDRESS_SIZE]);
bool network_has(const struct network *network, const struct in6_addr *host);
