#include <stdlib.h>
#include <string.h>

#include "proto/pixel/tile.h"
#include "server/link/link.h"

static struct tile_packet *wrap(
	const char *node, const struct image *image, struct tile tile, unsigned codecs)
{
	size_t name_size = strlen(node) + 1;
	uint8_t *room = xrealloc(NULL, 1, tile_bound(image->width, image->height));
	enum tile_codec codec;
	size_t size = tile_encode(image, codecs, room, &codec);

	/* The code is a small part of its room, which the next tile finds still in the cache. */
	struct tile_packet *packet = xrealloc(NULL, 1, sizeof *packet + name_size + size);
	char *name = memcpy(packet + 1, node, name_size);
	uint8_t *coded = memcpy(name + name_size, room, size);

	free(room);
	tile.image = (struct coded_image){ image->width, image->height, codec, { coded, size } };
	*packet = (struct tile_packet){ .node = name, .tile = tile };
	return packet;
}

struct tile_packet *tile_packet_create(
	const char *node, const struct image *image, struct shading shading, int64_t show_at_ns)
{
	return wrap(node, image, (struct tile){ .show_at_ns = show_at_ns, .shading = shading },
		TILE_CODECS_ALL);
}

struct tile_packet *tile_packet_recode(struct tile_packet *packet, unsigned codecs)
{
	const struct coded_image *coded = &packet->tile.image;
	struct error err;

	if (codecs & 1U << coded->codec)
		return packet;

	struct image *image = image_create((int)coded->width, (int)coded->height);

	if (!tile_decode(image, coded->codec, coded->data, &err))
		abort(); /* we coded it */

	struct tile_packet *recoded = wrap(packet->node, image, packet->tile, codecs);

	image_destroy(image);
	free(packet);
	return recoded;
}
