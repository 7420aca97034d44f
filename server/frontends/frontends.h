/* The front ends that flags turn on. Each is off until it is given a device or a broker. */
#pragma once

#include "proto/os/settings.h"
#include "server/frontends/keyboard/keyboard.h"
#include "server/frontends/mqtt/mqtt.h"
#include "server/frontends/serial/serial.h"

struct frontends_options {
	struct mqtt_options mqtt;
	struct keyboard_options keyboard;
	struct serial_options serial;
};

/* Rows for the settings of `owner`, whose member `frontends` is a struct frontends_options. */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
/* clang-format off */
#define FRONTENDS_SETTINGS(owner) \
	{ "mqtt", "URL", "use the broker at mqtt://HOST[:PORT], or mqtts:// for TLS", \
		.offset = offsetof(owner, frontends.mqtt.broker) }, \
	{ "mqtt-user", "NAME", "the account there", .offset = offsetof(owner, frontends.mqtt.user) }, \
	{ "mqtt-password-file", "FILE", "its password", \
		.offset = offsetof(owner, frontends.mqtt.password_file) }, \
	{ "mqtt-password", "TEXT", "the same, in the --config file only", \
		.offset = offsetof(owner, frontends.mqtt.password), .kind = SETTING_SECRET }, \
	{ "mqtt-ca-file", "FILE", "the certificates to trust, if not the system's", \
		.offset = offsetof(owner, frontends.mqtt.ca_file) }, \
	{ "mqtt-prefix", "TOPIC", "what this server's topics start with", "lampwall", \
		.offset = offsetof(owner, frontends.mqtt.prefix) }, \
	{ "mqtt-discovery", NULL, "announce walls to Home Assistant", "yes", SETTING_SWITCH, \
		.offset = offsetof(owner, frontends.mqtt.discovery) }, \
	{ "mqtt-discovery-prefix", "TOPIC", "where it looks", "homeassistant", \
		.offset = offsetof(owner, frontends.mqtt.discovery_prefix) }, \
	{ "keyboard", "DEVICE", "edit messages at the sign with this evdev keyboard", \
		.offset = offsetof(owner, frontends.keyboard.device) }, \
	{ "keyboard-layouts", "LIST", "its XKB layouts, such as us,th,ir", "us", \
		.offset = offsetof(owner, frontends.keyboard.layouts) }, \
	{ "keyboard-wall", "NAME", "its wall, if there are several", \
		.offset = offsetof(owner, frontends.keyboard.wall) }, \
	{ "keyboard-timeout-s", "S", "how soon an abandoned edit ends", "120", SETTING_NUMBER, \
		offsetof(owner, frontends.keyboard.timeout_s), .min = 1, .max = 86400 }, \
	{ "serial", "DEVICE", "take messages from this serial port", \
		.offset = offsetof(owner, frontends.serial.device) }, \
	{ "serial-baud", "RATE", "its speed", "9600", SETTING_NUMBER, \
		offsetof(owner, frontends.serial.baud), .min = 300, .max = 921600 }, \
	{ "serial-wall", "NAME", "its wall, if there are several", \
		.offset = offsetof(owner, frontends.serial.wall) }, \
	{ "serial-gap-ms", "MS", "the silence that drops half a message", "1000", SETTING_NUMBER, \
		offsetof(owner, frontends.serial.gap_ms), .min = 50, .max = 600000 }, \
	{ "serial-lit", "BIT", "the bit that lights a dot of a picture", "0", SETTING_NUMBER, \
		offsetof(owner, frontends.serial.lit), .max = 1 }
/* clang-format on */
/* NOLINTEND(bugprone-macro-parentheses) */

/* It starts as zeros. */
struct frontends {
	struct mqtt *mqtt;
	struct keyboard *keyboard;
	struct serial *serial;
};

/* The options must outlast them. Call frontends_close() whether or not this succeeds. */
bool frontends_open(struct frontends *frontends, const struct frontends_options *options,
	struct control *control, struct frame_loop *frame_loop, struct error *err);
void frontends_close(struct frontends *frontends);
