/* Where the broker is, and how to be let in. */
#pragma once

#include <mosquitto.h>

#include "server/frontends/mqtt/mqtt.h"

struct broker {
	const struct mqtt_options *options;
	char host[256];
	int port;
	bool tls;
	bool ipv4_only; /* the library tries only a name's first address, which may be a dead IPv6
	                   one */
	char *password; /* may be NULL */
};

/* Call broker_finish() whether or not this succeeds. No error holds the password. */
bool broker_init(struct broker *broker, const struct mqtt_options *options, struct error *err);
void broker_finish(struct broker *broker);
/* Starts connecting, and waits only for the name's lookup. Gives a MOSQ_ERR_ code. */
int broker_dial(const struct broker *broker, struct mosquitto *client);
/* libmosquitto 2.0.11 spins on a TLS handshake whose socket is dead, so we must look. */
bool broker_has_hung_up(struct mosquitto *client);
