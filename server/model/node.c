#include "server/model/node.h"

#include "proto/pixel/image.h"
#include "proto/wire/keys.h"

static const struct field fields[] = {
	{ FIELD(struct node, board, text), .max = 255, .required = true },
	{ FIELD(struct node, port, text), .max = 31, .required = true },
	{ FIELD(struct node, width, integer), .min = 1, .max = IMAGE_MAX_SIDE, .required = true,
		.unit = "px" },
	{ FIELD(struct node, height, integer), .min = 1, .max = IMAGE_MAX_SIDE, .required = true,
		.unit = "px" },
	{ FIELD(struct node, takes_pixels, boolean), .initial = "true",
		.help = "False for a board that is sent no tiles." },
	{ FIELD(struct node, software, text), .max = 31, .required = true },
	{ FIELD(struct node, public_key, text), .min = 2 * KEY_SIZE, .max = 2 * KEY_SIZE,
		.required = true },
	{ FIELD(struct node, revoked, boolean) },
	{ 0 },
};

static bool finish(struct reader *reader, void *object)
{
	const struct node *node = object;

	return image_size_ok(node->width, node->height) ||
		error_set(reader->err, ERROR_INVALID,
			"The board is %dx%d. Use one of at most %d pixels.", node->width,
			node->height, IMAGE_MAX_PIXELS);
}

const struct kind node_kind = {
	.noun = "node",
	.collection = "nodes",
	.shape = &(const struct shape){ .name = "Node",
		.noun = "a node",
		.use = SHAPE_ANSWERS,
		.size = sizeof(struct node),
		.fields = fields,
		.finish = finish },
};
