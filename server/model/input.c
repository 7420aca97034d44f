#include "server/model/input.h"

#include <net/if.h>

#include "proto/wire/lighting.h"
#include "server/resource/show.h"

#define TIMEOUT_MAX_MS (24 * 3600 * 1000)

#define LISTEN_HELP "A numeric address and a port. All but `http` require it."
#define LISTEN_FIELD FIELD(struct input, listen, endpoint), .required = true, .help = LISTEN_HELP
#define UNIVERSE_HELP \
	"The first. For `e131` from 1 to 63999, and for `artnet` from 0 to 32767; the lowest by default."
/* clang-format off */
#define UNIVERSE_SIZE_FIELD \
	FIELD(struct input, universe_size, integer), .initial = "510", .min = 3, .max = DMX_SLOTS, \
		.help = "For `e131` and `artnet`."
/* clang-format on */

static const struct shape http_shape = {
	.noun = "an HTTP input",
	.fields = (const struct field[]){ { 0 } },
};

static const struct shape socket_shape = {
	.noun = "an input of this protocol",
	.fields = (const struct field[]){ { LISTEN_FIELD }, { 0 } },
};

static const struct field e131_fields[] = {
	{ LISTEN_FIELD },
	{ FIELD(struct input, universe, integer), .initial = "1", .min = 1,
		.max = E131_UNIVERSE_MAX, .help = UNIVERSE_HELP },
	{ UNIVERSE_SIZE_FIELD },
	{ FIELD(struct input, multicast, boolean), .help = "For `e131`." },
	{ FIELD(struct input, interface, text), .min = 1, .max = IF_NAMESIZE - 1,
		.help = "For `e131`'s multicast." },
	{ 0 },
};

static bool finish_e131(struct reader *reader, void *object)
{
	const struct input *input = object;

	return !input->multicast || host_is_any(&input->listen.host) ||
		error_set_at(reader->err, ERROR_INCOMPATIBLE, "/multicast",
			"multicast is true, but listen names one address, which hears no groups. "
			"Listen on 0.0.0.0:%d, and choose the network with interface.",
			input->listen.port) ||
		error_add_text(reader->err, "with", "listen");
}

static const struct shape e131_shape = {
	.noun = "an E1.31 input",
	.fields = e131_fields,
	.finish = finish_e131,
};

static const struct field artnet_fields[] = {
	{ LISTEN_FIELD },
	{ FIELD(struct input, universe, integer), .max = ARTNET_UNIVERSE_MAX,
		.help = UNIVERSE_HELP },
	{ UNIVERSE_SIZE_FIELD },
	{ 0 },
};

static const struct shape artnet_shape = { .noun = "an Art-Net input", .fields = artnet_fields };

static const struct field opc_fields[] = {
	{ LISTEN_FIELD },
	{ FIELD(struct input, channel, integer), .initial = "1", .min = 1, .max = 255,
		.help = "For `opc`." },
	{ 0 },
};

static const struct shape opc_shape = { .noun = "an OPC input", .fields = opc_fields };

#define NAME_OF(file, name, shape) name,
#define SHAPE_OF(file, name, shape) &(shape),
static const char *const protocol_names[] = { INPUT_PROTOCOLS(NAME_OF) NULL };
static const struct shape *const protocol_shapes[] = { INPUT_PROTOCOLS(SHAPE_OF) };

static const struct field fields[] = {
	{ FIELD(struct input, wall, reference), .kind = KIND_WALL, .required = true },
	{ FIELD(struct input, protocol, choice), .choices = protocol_names, .required = true,
		.type_name = "InputProtocol" },
	{ FIELD(struct input, enabled, boolean), .initial = "true",
		.help = "False closes the port and keeps the settings." },
	{ FIELD_AS("x", struct input, area.x, integer), .max = IMAGE_MAX_SIDE - 1, .unit = "px" },
	{ FIELD_AS("y", struct input, area.y, integer), .max = IMAGE_MAX_SIDE - 1, .unit = "px" },
	{ FIELD_AS("width", struct input, area.width, integer), .min = 1, .max = IMAGE_MAX_SIDE,
		.unit = "px", .help = "Null reaches to the wall's edge." },
	{ FIELD_AS("height", struct input, area.height, integer), .min = 1, .max = IMAGE_MAX_SIDE,
		.unit = "px", .help = "Null reaches to the wall's edge." },
	{ FIELD(struct input, priority, integer), .min = -1000, .max = 1000,
		.help = "Against other inputs." },
	{ FIELD(struct input, timeout_ms, integer), .initial = "2500", .min = 100,
		.max = TIMEOUT_MAX_MS, .unit = "ms", .help = "How long the last picture stays." },
	{ FIELD(struct input, senders, list), .max = 64,
		.element = ELEMENT(struct network, network, .required = true),
		.help = "With none, anyone may send." },
	{ 0 },
};

static const struct shape *variant(const void *object)
{
	return protocol_shapes[((const struct input *)object)->protocol];
}

static bool admit(const struct resource *resource, const struct show *show, struct error *err)
{
	const struct input *input = (const struct input *)resource;
	const struct wall *wall = show_find_wall(show, input->wall);
	struct rect area = input_area(input, wall);
	int universes = input_universes(input, area);
	int highest = variant(input) == &e131_shape ? E131_UNIVERSE_MAX : ARTNET_UNIVERSE_MAX;

	if (input->enabled &&
		(area.x + area.width > wall->width || area.y + area.height > wall->height))
		return error_set_at(err, ERROR_OFF_CANVAS,
			       area.x + area.width > wall->width ? "/x" : "/y",
			       "x, y, width and height give %d×%d at (%d, %d), which overhangs the %d×%d "
			       "wall \"%s\". Move it, or make it smaller.",
			       area.width, area.height, area.x, area.y, wall->width, wall->height,
			       input->wall) ||
			error_add_number(err, "width", wall->width) ||
			error_add_number(err, "height", wall->height);
	if (input->universe + universes - 1 > highest)
		return error_set_at(err, ERROR_INCOMPATIBLE, "/universe",
			       "universe is %d, but %d×%d pixels take %d universes, and the highest is %d. "
			       "Start lower, or cover less.",
			       input->universe, area.width, area.height, universes, highest) ||
			error_add_text(err, "with", "width");
	return true;
}

static bool check(const struct resource *resource, const struct show *show, struct error *err)
{
	return show_count(show, KIND_INPUT) <= INPUTS_MAX ||
		error_set(err, ERROR_CONFLICT,
			"There are %d inputs, which is the limit. Delete one first.", INPUTS_MAX);
}

/* A patch that changes the protocol sheds the fields that only the old one has. */
static void make_way(json_t *document, const json_t *patch)
{
	const json_t *protocol = json_object_get(patch, "protocol");

	if (!protocol || json_equal(protocol, json_object_get(document, "protocol")))
		return;
	for (size_t i = 0; i < ARRAY_LEN(protocol_shapes); i++)
		for (const struct field *field = protocol_shapes[i]->fields; field->name; field++)
			json_object_del(document, field->name);
}

const struct kind input_kind = {
	.noun = "input",
	.collection = "inputs",
	.shape = &(const struct shape){ .name = "Input",
		.noun = "an input",
		.size = sizeof(struct input),
		.fields = fields,
		.variant = variant,
		.tag = "protocol" },
	.check = check,
	.admit = admit,
	.make_way = make_way,
};

const char *input_protocol_name(const struct input *input)
{
	return protocol_names[input->protocol];
}

struct rect input_area(const struct input *input, const struct wall *wall)
{
	struct rect area = input->area;

	area.width = area.width ? area.width : MAX(1, wall->width - area.x);
	area.height = area.height ? area.height : MAX(1, wall->height - area.y);
	area.height = MIN(area.height, IMAGE_MAX_PIXELS / area.width);
	return area;
}

int input_universes(const struct input *input, struct rect area)
{
	int size = input->universe_size;

	return size ? (3 * area.width * area.height + size - 1) / size : 0;
}

bool input_admits(const struct input *input, const struct in6_addr *sender)
{
	for (size_t i = 0; i < input->senders.count; i++)
		if (network_has(&input->senders.at[i], sender))
			return true;
	return input->senders.count == 0;
}
