/* Raw Ethernet frames, for receiver cards that do not speak IP. */
#include <errno.h>
#include <net/if.h>
#include <netpacket/packet.h>
#include <string.h>
#include <sys/socket.h>

#include "node/ports/outlet.h"

static bool attach(struct outlet *outlet, const char *interface, struct error *err)
{
	/* With protocol 0 the socket receives nothing. */
	struct sockaddr_ll address = { .sll_family = AF_PACKET,
		.sll_ifindex = (int)if_nametoindex(interface) };

	if (!address.sll_ifindex)
		return error_set(err, ERROR_NOT_FOUND,
			"There is no network interface \"%.80s\". \"ip link\" lists them.",
			interface);
	outlet->fd = socket(AF_PACKET, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	return (outlet->fd >= 0 &&
		       bind(outlet->fd, (struct sockaddr *)&address, sizeof address) == 0) ||
		error_set(err, ERROR_UNAVAILABLE,
			"Cannot send raw Ethernet on %s: %s. Run as root, or allow it with \"setcap "
			"cap_net_raw+ep lampwall-node\".",
			interface, strerror(errno));
}

static struct port *ethernet_open(
	const struct spec *spec, const struct port_load *load, struct error *err)
{
	struct outlet *outlet = outlet_create(&ethernet_port, sizeof *outlet);
	bool ok = attach(outlet, spec->argument, err);

	if (ok)
		outlet_make_room(outlet, load);
	return outlet_opened(outlet, ok);
}

static void ethernet_write(struct port *port, struct bytes bytes)
{
	struct outlet *outlet = (struct outlet *)port;

	outlet_check(outlet, send(outlet->fd, bytes.data, bytes.size, 0));
}

static bool ethernet_end_scan(struct port *port, struct scan_report *report, struct error *err)
{
	int failure = outlet_end_scan((struct outlet *)port, report);

	return !failure ||
		error_set(err, ERROR_UNAVAILABLE,
			"Cannot send to the card: %s. Check that the interface is up, at gigabit speed, "
			"with an MTU of 1500 or more.",
			strerror(failure));
}

const struct port_driver ethernet_port = {
	.form = { .kind = "ethernet",
		.help = "raw frames to a receiver card",
		.argument = "INTERFACE" },
	.carriers = CARRIES(CARRIER_ETHERNET),
	.real_time = true,
	.open = ethernet_open,
	.close = outlet_close,
	.end_scan = ethernet_end_scan,
	.write = ethernet_write,
	.wait = outlet_wait,
};
