#include <string.h>

#include "proto/tile.h"
#include "server/link/link.h"

struct parcel *parcel_create(
	const char *node, const struct image *image, struct shading shading, int64_t show_at_ns)
{
	size_t name_size = strlen(node) + 1;
	struct parcel *parcel = xrealloc(
		NULL, 1, sizeof *parcel + name_size + tile_bound(image->width, image->height));
	char *name = memcpy(parcel + 1, node, name_size);
	uint8_t *coded = (uint8_t *)name + name_size;
	enum tile_codec codec;
	size_t size = tile_encode(image, TILE_CODECS_BASELINE, coded, &codec);

	*parcel = (struct parcel){
		.node = name,
		.tile.show_at_ns = show_at_ns,
		.tile.shading = shading,
		.tile.image = { image->width, image->height, codec, { coded, size } },
	};
	return parcel;
}
