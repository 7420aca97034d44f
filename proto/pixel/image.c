#include "proto/pixel/image.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

bool image_size_ok(int64_t width, int64_t height)
{
	return width >= 1 && width <= IMAGE_MAX_SIDE && height >= 1 && height <= IMAGE_MAX_SIDE &&
		width * height <= IMAGE_MAX_PIXELS;
}

struct image *image_create(int width, int height)
{
	assert(image_size_ok(width, height));

	size_t stride = (size_t)width * 3;
	struct image *image = xcalloc(1, sizeof *image + stride * height);

	*image = (struct image){ width, height, stride, (uint8_t *)(image + 1) };
	return image;
}

struct image *image_clone(const struct image *image)
{
	struct image *copy = image_create(image->width, image->height);

	image_scale(copy, image);
	return copy;
}

void image_destroy(struct image *image)
{
	free(image);
}

bool image_ensure(struct image **image, int width, int height)
{
	if (*image && (*image)->width == width && (*image)->height == height)
		return false;
	image_destroy(*image);
	*image = image_create(width, height);
	return true;
}

struct image image_view(const struct image *image, struct rect area)
{
	assert(area.x >= 0 && area.x + area.width <= image->width);
	assert(area.y >= 0 && area.y + area.height <= image->height);
	return (struct image){ area.width, area.height, image->stride,
		image_at(image, area.x, area.y) };
}

void image_fill(struct image *image, struct rgb color)
{
	for (int x = 0; x < image->width; x++)
		memcpy(image_at(image, x, 0), &color, 3);
	for (int y = 1; y < image->height; y++)
		memcpy(image_at(image, 0, y), image->pixels, (size_t)image->width * 3);
}

bool image_equal(const struct image *a, const struct image *b)
{
	if (a->width != b->width || a->height != b->height)
		return false;
	for (int y = 0; y < a->height; y++)
		if (memcmp(image_at(a, 0, y), image_at(b, 0, y), (size_t)a->width * 3) != 0)
			return false;
	return true;
}

static void repeat_pixels(struct image *to, const struct image *from)
{
	int zoom_x = to->width / from->width, zoom_y = to->height / from->height;

	for (int y = 0; y < to->height; y++) {
		uint8_t *out = image_at(to, 0, y);

		if (y % zoom_y)
			memcpy(out, out - to->stride, (size_t)to->width * 3);
		else if (zoom_x == 1)
			memcpy(out, image_at(from, 0, y / zoom_y), (size_t)to->width * 3);
		else
			for (int x = 0; x < to->width; x++, out += 3)
				memcpy(out, image_at(from, x / zoom_x, y / zoom_y), 3);
	}
}

/* On an axis of to_size * from_size units: how many lie in both of these pixels. */
static uint32_t overlap(int to_at, int to_size, int from_at, int from_size)
{
	return MIN((to_at + 1) * from_size, (from_at + 1) * to_size) -
		MAX(to_at * from_size, from_at * to_size);
}

static void average_pixel(struct image *to, const struct image *from, int x, int y)
{
	uint32_t area = from->width * from->height; /* 255 times this fits, by IMAGE_MAX_PIXELS */
	uint32_t sum[3] = { area / 2, area / 2, area / 2 };
	int left = x * from->width / to->width, top = y * from->height / to->height;

	for (int v = top; v * to->height < (y + 1) * from->height; v++) {
		uint32_t rows = overlap(y, to->height, v, from->height);

		for (int u = left; u * to->width < (x + 1) * from->width; u++) {
			uint32_t weight = rows * overlap(x, to->width, u, from->width);

			for (int c = 0; c < 3; c++)
				sum[c] += weight * image_at(from, u, v)[c];
		}
	}
	for (int c = 0; c < 3; c++)
		image_at(to, x, y)[c] = sum[c] / area;
}

void image_scale(struct image *to, const struct image *from)
{
	if (to->width % from->width == 0 && to->height % from->height == 0) {
		repeat_pixels(to, from);
		return;
	}
	for (int y = 0; y < to->height; y++)
		for (int x = 0; x < to->width; x++)
			average_pixel(to, from, x, y);
}
