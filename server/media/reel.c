#include "server/media/reel.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "proto/os/clock.h"
#include "proto/pixel/bitpack.h"

struct reel reel_of(const struct media *media, int width, int height, enum media_fit fit)
{
	struct reel reel = { .width = width,
		.height = height,
		.fit = fit,
		.duration_us = media->duration_ms * US_PER_MS };

	snprintf(reel.sha256, sizeof reel.sha256, "%s", media->sha256);
	snprintf(reel.name, sizeof reel.name, "%s", media->resource.name);
	return reel;
}

int reel_compare(const struct reel *a, const struct reel *b)
{
	const int64_t differences[] = { strcmp(a->sha256, b->sha256), a->width - b->width,
		a->height - b->height, (int)a->fit - (int)b->fit, a->duration_us - b->duration_us };

	for (size_t i = 0; i < ARRAY_LEN(differences); i++)
		if (differences[i])
			return differences[i] < 0 ? -1 : 1;
	return 0;
}

/* A growing cache takes new pages, which cost less in one call than in a fault each. Only a hint.
 */
static void ask_for_pages(uint8_t *data, size_t size)
{
	size_t into_page = (uintptr_t)data % sysconf(_SC_PAGESIZE);

	madvise(data - into_page, into_page + size, MADV_POPULATE_WRITE);
}

struct cel *cel_create_packed(int width, int height, size_t packed_size)
{
	struct cel *cel = xrealloc(NULL, 1, sizeof *cel + packed_size);

	*cel = (struct cel){
		.holders = 1, .width = width, .height = height, .packed_size = packed_size
	};
	if (packed_size)
		ask_for_pages(cel->packed, packed_size);
	return cel;
}

struct cel *cel_create(struct image *color, struct image *alpha)
{
	struct cel *cel = cel_create_packed(color->width, color->height, 0);

	cel->color = color;
	cel->alpha = alpha;
	return cel;
}

struct cel *cel_hold(struct cel *cel)
{
	cel->holders++;
	return cel;
}

void cel_release(struct cel *cel)
{
	if (!cel || --cel->holders > 0)
		return;
	image_destroy(cel->color);
	image_destroy(cel->alpha);
	free(cel);
}

static size_t image_bytes(const struct image *image)
{
	return image ? sizeof *image + image->stride * image->height : 0;
}

size_t cel_bytes(const struct cel *cel)
{
	return sizeof *cel + cel->packed_size + image_bytes(cel->color) + image_bytes(cel->alpha);
}

static void blend_row(uint8_t *under, const uint8_t *color, const uint8_t *alpha, int count)
{
	for (int i = 0; i < count; i++)
		under[i] = MIN(color[i] + (under[i] * (255 - alpha[i]) + 127) / 255, 255);
}

void cel_draw(const struct cel *cel, struct image *canvas)
{
	int width = cel->width, height = cel->height;
	struct image area = image_view(canvas,
		(struct rect){ (canvas->width - width) / 2, (canvas->height - height) / 2, width,
			height });

	/* A wrong code, from a worker that a file has subverted, spoils only its own area. */
	if (!cel->color)
		bitpack_decode(
			bitpack_best(), &area, (struct bytes){ cel->packed, cel->packed_size });
	else if (!cel->alpha)
		image_scale(&area, cel->color);
	else
		for (int y = 0; y < height; y++)
			blend_row(image_at(&area, 0, y), image_at(cel->color, 0, y),
				image_at(cel->alpha, 0, y), width * 3);
}
