/* An input lets another program put live pixels on a wall, or on a rectangle of it. */
#pragma once

#include "server/model/wall.h"
#include "server/resource/address_fields.h"
#include "server/resource/show.h"

#define INPUTS_MAX 64

/* A row is a protocol's file in server/input/live, its name in the API, and its further fields. */
#define INPUT_PROTOCOLS(ROW) \
	ROW(ddp, "ddp", socket_shape) \
	ROW(e131, "e131", e131_shape) \
	ROW(artnet, "artnet", artnet_shape) \
	ROW(flaschen, "flaschen-taschen", socket_shape) \
	ROW(opc, "opc", opc_shape) \
	ROW(raw, "http", http_shape)

struct input {
	struct resource resource;
	const char *wall;
	unsigned protocol; /* counts the rows above */
	bool enabled;
	struct rect area; /* a side of 0 reaches to the wall's edge */
	int priority;     /* against other inputs */
	int timeout_ms;
	LIST_OF(struct network) senders; /* none: anyone */

	struct endpoint listen;
	int universe, universe_size; /* the first; how many slots of each are used */
	bool multicast;
	const char *interface; /* NULL: the one that the routes choose */
	int channel;

	bool is_editor; /* made up by the keyboard, and in no show */
};

extern const struct kind input_kind;
SHOW_ACCESSORS(input, struct input, KIND_INPUT)

const char *input_protocol_name(const struct input *input);
/* Where its picture goes. This overhangs a wall that has shrunk since. */
struct rect input_area(const struct input *input, const struct wall *wall);
/* How many universes a picture of that area takes; 0 if the protocol has none. */
int input_universes(const struct input *input, struct rect area);
bool input_admits(const struct input *input, const struct in6_addr *sender);
