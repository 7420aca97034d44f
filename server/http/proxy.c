#include "server/http/proxy.h"

#include <stdio.h>
#include <string.h>

bool proxies_parse(struct proxies *proxies, const struct setting_list *given, struct error *err)
{
	proxies->count = given->count;
	for (size_t i = 0; i < given->count; i++)
		if (!network_parse(given->at[i], &proxies->at[i]))
			return error_set(err, ERROR_INVALID,
				"trusted-proxy is \"%s\". Use one numeric address such as 127.0.0.1, or "
				"a range such as 10.0.0.0/24, and repeat it for more.",
				given->at[i]);
	return true;
}

static bool is_trusted(const struct proxies *proxies, const struct in6_addr *host)
{
	for (size_t i = 0; i < proxies->count; i++)
		if (network_has(&proxies->at[i], host))
			return true;
	return false;
}

/* Some proxies add the port. */
static bool parse_hop(const char *start, const char *end, struct in6_addr *host)
{
	char text[2 * ADDRESS_SIZE];
	struct endpoint hop;

	start += strspn(start, " \t");
	snprintf(text, sizeof text, "%.*s", (int)MAX(end - start, 0), start);
	text[strcspn(text, " \t%")] = '\0';
	if (!host_parse(text, &hop.host) && !endpoint_parse(text, &hop))
		return false;
	*host = hop.host;
	return true;
}

/* Each proxy appends its own peer, so all before the last stranger is that stranger's word. */
struct in6_addr proxies_find_client(
	const struct proxies *proxies, struct in6_addr peer, const char *forwarded_for)
{
	const char *end = forwarded_for ? strchr(forwarded_for, '\0') : NULL;

	while (end && is_trusted(proxies, &peer)) {
		const char *comma = memrchr(forwarded_for, ',', end - forwarded_for);

		if (!parse_hop(comma ? comma + 1 : forwarded_for, end, &peer))
			break;
		end = comma;
	}
	return peer;
}

/* With none named, a proxy on this machine still gets its Secure cookie, which harms nobody. */
bool proxies_trust_scheme(const struct proxies *proxies, struct in6_addr peer)
{
	bool is_local = IN6_IS_ADDR_LOOPBACK(&peer) ||
		(IN6_IS_ADDR_V4MAPPED(&peer) && peer.s6_addr[12] == IN_LOOPBACKNET);

	return proxies->count ? is_trusted(proxies, &peer) : is_local;
}
