#include "node/config/ppm.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "proto/os/file.h"

#define FILE_MAX (128 << 20)
#define MAXVAL_MAX 65535
#define NUMBER_MAX 99999999

struct reader {
	const uint8_t *next, *end;
	bool plain;
	int width, height, maxval;
};

static size_t left(const struct reader *in)
{
	return in->end - in->next;
}

static bool take(struct reader *in, const char *text)
{
	size_t length = strlen(text);

	if (left(in) < length || memcmp(in->next, text, length) != 0)
		return false;
	in->next += length;
	return true;
}

static void skip_comment(struct reader *in)
{
	if (take(in, "#"))
		while (left(in) && *in->next != '\n' && *in->next != '\r')
			in->next++;
}

static bool take_number(struct reader *in, int *number)
{
	for (skip_comment(in); left(in) && isspace(*in->next); skip_comment(in))
		in->next++;

	const uint8_t *start = in->next;

	for (*number = 0; left(in) && isdigit(*in->next) && *number <= NUMBER_MAX; in->next++)
		*number = *number * 10 + (*in->next - '0');
	return in->next > start && (!left(in) || isspace(*in->next) || *in->next == '#');
}

static size_t raster_size(const struct reader *in)
{
	return (size_t)in->width * in->height * (in->maxval > 255 ? 6 : 3);
}

/*
 * One byte of white space ends a raw header, but programs on Windows write two. CR then LF is one
 * line end unless the raster needs that LF for its first byte.
 */
static bool take_header_end(struct reader *in, struct error *err)
{
	size_t size = raster_size(in);

	skip_comment(in);
	if (left(in) < size + 2 || !take(in, "\r\n")) {
		in->next += left(in) > 0;
		return true;
	}

	struct reader after = { .next = in->next + size, .end = in->end };

	take(&after, "\r\n");
	if (left(&after) && memmem(in->next, size + 1, "\r\n", 2))
		return error_set(err, ERROR_MALFORMED,
			"It has CRLF line ends and more bytes than pixels, as if written in text "
			"mode. Save or copy it as a binary file.");
	return true;
}

static bool take_header(struct reader *in, struct error *err)
{
	take(in, "\xef\xbb\xbf");
	in->plain = take(in, "P3");
	if (!in->plain && !take(in, "P6"))
		return error_set(err, ERROR_UNSUPPORTED,
			"It is not a PPM picture, which starts with P6 or P3. Convert it, as "
			"with \"ffmpeg -i picture.png picture.ppm\".");
	if (!take_number(in, &in->width) || !take_number(in, &in->height) ||
		!take_number(in, &in->maxval))
		return error_set(err, ERROR_MALFORMED,
			"The PPM header lacks a width, height or maximum value. Save it again.");
	if (!image_size_ok(in->width, in->height))
		return error_set(err, ERROR_INVALID,
			"The picture is %dx%d. Use 1 to %d pixels a side, and at most %d in all.",
			in->width, in->height, IMAGE_MAX_SIDE, IMAGE_MAX_PIXELS);
	if (in->maxval < 1 || in->maxval > MAXVAL_MAX)
		return error_set(err, ERROR_INVALID, "The maximum value is %d. Use 1 to %d.",
			in->maxval, MAXVAL_MAX);
	return in->plain || take_header_end(in, err);
}

static bool take_sample(struct reader *in, int *sample)
{
	size_t size = in->maxval > 255 ? 2 : 1;

	if (in->plain)
		return take_number(in, sample);
	if (left(in) < size)
		return false;
	*sample = size == 2 ? in->next[0] << 8 | in->next[1] : in->next[0];
	in->next += size;
	return true;
}

static bool take_pixels(struct reader *in, struct image *image, struct error *err)
{
	int pixels = in->width * in->height, sample;

	for (int i = 0; i < 3 * pixels; i++) {
		if (!take_sample(in, &sample))
			return error_set(err, ERROR_MALFORMED,
				"The picture %s at pixel %d of %d. Save or copy it again.",
				in->plain && left(in) ? "has something other than a number"
						      : "is cut short",
				i / 3 + 1, pixels);
		if (sample > in->maxval)
			return error_set(err, ERROR_MALFORMED,
				"Pixel %d has the value %d, above the header's maximum of %d. "
				"Correct one of them.",
				i / 3 + 1, sample, in->maxval);
		image->pixels[i] = (sample * 255 + in->maxval / 2) / in->maxval;
	}
	return true;
}

struct image *ppm_decode(struct bytes file, struct error *err)
{
	struct reader in = { .next = file.data, .end = file.data + file.size };

	if (!take_header(&in, err))
		return NULL;

	struct image *image = image_create(in.width, in.height);

	if (take_pixels(&in, image, err))
		return image;
	image_destroy(image);
	return NULL;
}

struct image *ppm_read(const char *path, struct error *err)
{
	size_t size;
	char *data = file_read(path, FILE_MAX, &size, err);

	if (!data)
		return NULL;

	struct image *image = ppm_decode((struct bytes){ (uint8_t *)data, size }, err);

	free(data);
	if (!image)
		error_prepend(err, "%s: ", path);
	return image;
}
