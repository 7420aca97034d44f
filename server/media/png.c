#include "server/media/png.h"

#include <png.h>
#include <stdlib.h>

#include "proto/base/log.h"

uint8_t *png_encode(const struct image *image, size_t *size)
{
	png_image png = {
		.version = PNG_IMAGE_VERSION,
		.width = image->width,
		.height = image->height,
		.format = PNG_FORMAT_RGB,
		.flags = PNG_IMAGE_FLAG_FAST,
	};
	png_alloc_size_t room = PNG_IMAGE_PNG_SIZE_MAX(png);
	uint8_t *data = xrealloc(NULL, room, 1);

	/* The worst case fits, so only exhausted memory can fail this. */
	if (!png_image_write_to_memory(&png, data, &room, 0, image->pixels, image->stride, NULL)) {
		log_error("Cannot encode a PNG: %s.", png.message);
		abort();
	}
	*size = room;
	return xrealloc(data, room, 1);
}

static bool read_into(struct image **image, png_image *png, struct bytes data, struct error *err)
{
	if (!png_image_begin_read_from_memory(png, data.data, data.size))
		return error_set(err, ERROR_MALFORMED, "This is not a PNG file: %s.", png->message);
	if (!image_size_ok(png->width, png->height))
		return error_set(err, ERROR_TOO_LARGE,
			"The PNG file is %u×%u pixels, more than a canvas holds. Scale it down.",
			png->width, png->height);
	*image = image_create(png->width, png->height);
	png->format = PNG_FORMAT_RGB;
	if (!png_image_finish_read(png, NULL, (*image)->pixels, (*image)->stride, NULL))
		return error_set(
			err, ERROR_MALFORMED, "The PNG file is damaged: %s.", png->message);
	return true;
}

struct image *png_decode(struct bytes data, struct error *err)
{
	png_image png = { .version = PNG_IMAGE_VERSION };
	struct image *image = NULL;

	if (!read_into(&image, &png, data, err)) {
		image_destroy(image);
		image = NULL;
	}
	png_image_free(&png);
	return image;
}
