/* Datagrams to one pixel controller, to a broadcast address, or to the board's multicast groups. */
#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <string.h>

#include "node/ports/outlet.h"
#include "proto/base/text.h"

struct udp {
	struct outlet outlet;
	bool multicast;
	union {
		struct sockaddr any;
		struct sockaddr_in v4;
		struct sockaddr_in6 v6;
	} to;
};

/* Cuts HOST, HOST:PORT or [IPV6]:PORT in place. *port keeps its value if none is given. */
static char *split_address(char *text, int64_t *port)
{
	char *end = text[0] == '[' ? strchr(text, ']') : text + strcspn(text, ":");

	if (!end)
		return NULL;

	const char *rest = end + (text[0] == '[');

	if (*rest &&
		(*rest != ':' || !text_to_int(rest + 1, port) || *port < 1 || *port > UINT16_MAX))
		return NULL;
	*end = '\0';
	return text + (text[0] == '[');
}

static bool resolve(struct udp *udp, const char *host, struct error *err)
{
	struct addrinfo hints = { .ai_socktype = SOCK_DGRAM }, *found;
	int failure = getaddrinfo(host, NULL, &hints, &found);

	if (failure)
		return error_set(err, ERROR_UNAVAILABLE,
			"Cannot find \"%.200s\": %s. Check the name, or give its IP address.", host,
			gai_strerror(failure));

	/* Pixel controllers seldom listen on IPv6. */
	const struct addrinfo *best = found;

	for (const struct addrinfo *other = found->ai_next; other; other = other->ai_next)
		if (other->ai_family == AF_INET && best->ai_family != AF_INET)
			best = other;
	memcpy(&udp->to, best->ai_addr, MIN(best->ai_addrlen, sizeof udp->to));
	freeaddrinfo(found);
	return true;
}

static bool read_address(
	struct udp *udp, const struct spec *spec, const struct port_load *load, struct error *err)
{
	char copy[SPEC_SIZE];
	int64_t port = load->feed.udp_port;
	const char *host = split_address(memcpy(copy, spec->argument, sizeof copy), &port);

	if (!host || !*host)
		return error_set(err, ERROR_INVALID,
			"The address is \"%.200s\". Write udp:HOST, udp:HOST:PORT or udp:[IPV6]:PORT.",
			spec->argument);
	udp->multicast = strcmp(host, "multicast") == 0;
	if (udp->multicast && !load->feed.has_groups)
		return error_set(err, ERROR_INVALID, "%s has no multicast groups. Write udp:HOST.",
			load->spec->form->kind);
	udp->to.any.sa_family = AF_INET;
	if (!udp->multicast && !resolve(udp, host, err))
		return false;
	udp->to.v4.sin_port = htons(port); /* where IPv6 has it too */
	return true;
}

static bool open_socket(struct udp *udp, const char *interface, struct error *err)
{
	int fd = udp->outlet.fd =
		socket(udp->to.any.sa_family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	int on = 1;

	if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_BROADCAST, &on, sizeof on) != 0)
		return error_set(
			err, ERROR_SYSTEM, "Cannot open a UDP socket: %s.", strerror(errno));
	return !interface ||
		setsockopt(fd, SOL_SOCKET, SO_BINDTODEVICE, interface, strlen(interface)) == 0 ||
		error_set(err, ERROR_UNAVAILABLE,
			"Cannot send through \"%.80s\": %s. \"ip link\" lists the interfaces.",
			interface, strerror(errno));
}

static struct port *udp_open(
	const struct spec *spec, const struct port_load *load, struct error *err)
{
	struct udp *udp = outlet_create(&udp_port, sizeof *udp);
	bool ok = read_address(udp, spec, load, err) &&
		open_socket(udp, spec_text(spec, "interface"), err);

	if (ok)
		outlet_make_room(&udp->outlet, load);
	return outlet_opened(&udp->outlet, ok);
}

static void udp_set_group(struct port *port, uint32_t group)
{
	struct udp *udp = (struct udp *)port;

	if (udp->multicast)
		udp->to.v4.sin_addr.s_addr = htonl(group);
}

static void udp_write(struct port *port, struct bytes bytes)
{
	struct udp *udp = (struct udp *)port;

	outlet_check(&udp->outlet,
		sendto(udp->outlet.fd, bytes.data, bytes.size, 0, &udp->to.any, sizeof udp->to));
}

static bool udp_end_scan(struct port *port, struct scan_report *report, struct error *err)
{
	int failure = outlet_end_scan((struct outlet *)port, report);

	return !failure ||
		error_set(err, ERROR_UNAVAILABLE, "Cannot send to the controller: %s. %s",
			strerror(failure),
			failure == EAGAIN
				? "Check that it is on; lower the wall's fps, or raise net.core.wmem_max."
				: "Check the network, or name one with interface=.");
}

static const struct spec_option options[] = {
	{ .name = "interface", .help = "the network interface to send through", .text = "NAME" },
};

const struct port_driver udp_port = {
	.form = {
		.kind = "udp",
		.help = "a pixel controller; the host may be \"multicast\" for e131",
		.argument = "HOST[:PORT]",
		.options = options,
		.option_count = ARRAY_LEN(options),
	},
	.carriers = CARRIES(CARRIER_UDP),
	.real_time = true,
	.open = udp_open,
	.close = outlet_close,
	.end_scan = udp_end_scan,
	.write = udp_write,
	.set_group = udp_set_group,
	.wait = outlet_wait,
};
