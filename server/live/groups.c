#include "server/live/groups.h"

#include <errno.h>
#include <net/if.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/wire/lighting.h"

/* At 20 groups a socket, more would use up the descriptors that the rest of the server needs. */
#define GROUPS_MAX 2048

static bool add_socket(struct groups *groups)
{
	int fd = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return false;
	groups->sockets.at = xrealloc(groups->sockets.at, groups->sockets.count + 1, sizeof fd);
	groups->sockets.at[groups->sockets.count++] = fd;
	return true;
}

static bool join_on_last(const struct groups *groups, const struct ip_mreqn *request)
{
	return groups->sockets.count &&
		setsockopt(groups->sockets.at[groups->sockets.count - 1], IPPROTO_IP,
			IP_ADD_MEMBERSHIP, request, sizeof *request) == 0;
}

bool groups_join(
	struct groups *groups, const struct input *input, int first, int count, struct error *err)
{
	struct ip_mreqn request = { 0 };

	if (count > GROUPS_MAX)
		return error_set_at(err, ERROR_INCOMPATIBLE, "/multicast",
			       "multicast is true, but the input has %d universes, and can join %d. Use "
			       "unicast, or cover less.",
			       count, GROUPS_MAX) ||
			error_add_text(err, "with", "width");
	request.imr_ifindex = input->interface ? (int)if_nametoindex(input->interface) : 0;
	if (input->interface && !request.imr_ifindex)
		return error_set_at(err, ERROR_UNKNOWN_NAME, "/interface",
			       "interface is \"%s\", but this machine has none of that name. `ip link` "
			       "lists them.",
			       input->interface) ||
			error_add_text(err, "kind", "interface");
	for (int universe = first; universe < first + count; universe++) {
		request.imr_multiaddr.s_addr = htonl(E131_GROUP(universe));
		if (join_on_last(groups, &request) ||
			(add_socket(groups) && join_on_last(groups, &request)))
			continue;
		error_format(err, ERROR_INVALID,
			"multicast is true, but the group of universe %d cannot be joined: %s. Name "
			"the network in interface, such as eth0.",
			universe, strerror(errno));
		error_point(err, "/multicast");
		groups_leave(groups);
		return false;
	}
	return true;
}

void groups_leave(struct groups *groups)
{
	for (size_t i = 0; i < groups->sockets.count; i++)
		close(groups->sockets.at[i]);
	free(groups->sockets.at);
	*groups = (struct groups){ 0 };
}
