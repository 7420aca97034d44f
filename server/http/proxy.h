/* Reverse proxies: whose word to take for a client's address and scheme. */
#pragma once

#include "proto/os/address.h"
#include "proto/os/settings.h"

struct proxies {
	struct network at[SETTING_LIST_MAX];
	size_t count;
};

/* From the values of --trusted-proxy. */
bool proxies_parse(struct proxies *proxies, const struct setting_list *given, struct error *err);
/* `forwarded_for` is the X-Forwarded-For that came from `peer`, or NULL. */
struct in6_addr proxies_find_client(
	const struct proxies *proxies, struct in6_addr peer, const char *forwarded_for);
/* Whether X-Forwarded-Proto counts from this peer. */
bool proxies_trust_scheme(const struct proxies *proxies, struct in6_addr peer);
