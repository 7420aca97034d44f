#include "server/media/clip.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "proto/os/clock.h"
#include "proto/pixel/bitpack.h"

struct clip clip_of(const struct media *media, int width, int height, enum media_fit fit)
{
	struct clip clip = { .width = width,
		.height = height,
		.fit = fit,
		.duration_us = media->duration_ms * US_PER_MS };

	snprintf(clip.sha256, sizeof clip.sha256, "%s", media->sha256);
	snprintf(clip.name, sizeof clip.name, "%s", media->resource.name);
	return clip;
}

int clip_compare(const struct clip *a, const struct clip *b)
{
	const int64_t differences[] = { strcmp(a->sha256, b->sha256), a->width - b->width,
		a->height - b->height, (int)a->fit - (int)b->fit, a->duration_us - b->duration_us };

	for (size_t i = 0; i < ARRAY_LEN(differences); i++)
		if (differences[i])
			return differences[i] < 0 ? -1 : 1;
	return 0;
}

/* Only a hint. A growing cache's new pages cost less in one call than in a fault each. */
static void ask_for_pages(uint8_t *data, size_t size)
{
	size_t into_page = (uintptr_t)data % sysconf(_SC_PAGESIZE);

	madvise(data - into_page, into_page + size, MADV_POPULATE_WRITE);
}

struct clip_frame *clip_frame_create_packed(int width, int height, size_t packed_size)
{
	struct clip_frame *frame = xrealloc(NULL, 1, sizeof *frame + packed_size);

	*frame =
		(struct clip_frame){ .width = width, .height = height, .packed_size = packed_size };
	if (packed_size)
		ask_for_pages(frame->packed, packed_size);
	return frame;
}

struct clip_frame *clip_frame_create(struct image *color, struct image *alpha)
{
	struct clip_frame *frame = clip_frame_create_packed(color->width, color->height, 0);

	frame->color = color;
	frame->alpha = alpha;
	return frame;
}

struct clip_frame *clip_frame_hold(struct clip_frame *frame)
{
	ref_hold(&frame->ref);
	return frame;
}

void clip_frame_release(struct clip_frame *frame)
{
	if (!frame || !ref_release(&frame->ref))
		return;
	image_destroy(frame->color);
	image_destroy(frame->alpha);
	free(frame);
}

static size_t image_bytes(const struct image *image)
{
	return image ? sizeof *image + image->stride * image->height : 0;
}

size_t clip_frame_bytes(const struct clip_frame *frame)
{
	return sizeof *frame + frame->packed_size + image_bytes(frame->color) +
		image_bytes(frame->alpha);
}

static void blend_row(uint8_t *under, const uint8_t *color, const uint8_t *alpha, int count)
{
	for (int i = 0; i < count; i++)
		under[i] = MIN(color[i] + (under[i] * (255 - alpha[i]) + 127) / 255, 255);
}

void clip_frame_draw(const struct clip_frame *frame, struct image *canvas)
{
	int width = frame->width, height = frame->height;
	struct image area = image_view(canvas,
		(struct rect){ (canvas->width - width) / 2, (canvas->height - height) / 2, width,
			height });

	/* A wrong code, from a child that a file has subverted, spoils only its own area. */
	if (!frame->color)
		bitpack_decode(
			bitpack_best(), &area, (struct bytes){ frame->packed, frame->packed_size });
	else if (!frame->alpha)
		image_scale(&area, frame->color);
	else
		for (int y = 0; y < height; y++)
			blend_row(image_at(&area, 0, y), image_at(frame->color, 0, y),
				image_at(frame->alpha, 0, y), width * 3);
}
