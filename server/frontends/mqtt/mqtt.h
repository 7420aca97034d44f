/* A client of an MQTT broker: commands in; state, availability and discovery out. */
#pragma once

#include "server/control/control.h"

struct mqtt_options {
	const char *broker, *user, *password, *password_file, *ca_file;
	const char *prefix, *discovery_prefix;
	bool discovery;
};

struct mqtt;

/* The broker need not be up. The options must outlast it. On failure: NULL, with err set. */
struct mqtt *mqtt_create(
	const struct mqtt_options *options, const struct control *control, struct error *err);
/* Accepts NULL. */
void mqtt_destroy(struct mqtt *mqtt);
