#include "server/live/stream.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct frame_stream {
	struct live *live;
	char *input;
	struct in6_addr sender;
	struct image *frame, *scaled; /* `scaled` is NULL if the size suits */
	size_t filled;
	int64_t frames;
};

struct frame_stream *frame_stream_create(struct live *live, const char *input,
	const struct in6_addr *sender, int width, int height, struct error *err)
{
	struct rect area = live_status(live, input).area;

	if (!live_offer(live, input, NULL, sender, err))
		return NULL;
	width = width ? width : area.width;
	height = height ? height : area.height;
	if (!image_size_ok(width, height)) {
		error_format(err, ERROR_INVALID,
			"width and height give %d×%d. Send frames of at most %d pixels.", width,
			height, IMAGE_MAX_PIXELS);
		error_add_text(err, "parameter", "width");
		return NULL;
	}

	struct frame_stream stream = { .live = live,
		.input = xstrdup(input),
		.sender = *sender,
		.frame = image_create(width, height) };

	if (area.width && (width != area.width || height != area.height))
		stream.scaled = image_create(area.width, area.height);
	return xmemdup(&stream, sizeof stream);
}

void frame_stream_destroy(struct frame_stream *stream)
{
	if (!stream)
		return;
	image_destroy(stream->frame);
	image_destroy(stream->scaled);
	free(stream->input);
	free(stream);
}

static size_t size_of(const struct image *image)
{
	return image->stride * image->height;
}

/* Scaling happens here, on the connection's thread, where it holds up no other input. */
static bool offer(struct frame_stream *stream, struct error *err)
{
	const struct image *image = stream->scaled ? stream->scaled : stream->frame;
	struct packet packet = {
		.kind = PACKET_PIXELS,
		.data = { image->pixels, size_of(image) },
		.area = { 0, 0, image->width, image->height },
	};

	if (stream->scaled)
		image_scale(stream->scaled, stream->frame);
	stream->filled = 0;
	stream->frames++;
	return live_offer(stream->live, stream->input, &packet, &stream->sender, err);
}

bool frame_stream_write(struct frame_stream *stream, struct bytes bytes, struct error *err)
{
	for (size_t at = 0, size; at < bytes.size; at += size) {
		size = MIN(bytes.size - at, size_of(stream->frame) - stream->filled);
		memcpy(stream->frame->pixels + stream->filled, bytes.data + at, size);
		stream->filled += size;
		if (stream->filled == size_of(stream->frame) && !offer(stream, err))
			return false;
	}
	return true;
}

bool frame_stream_finish(struct frame_stream *stream, int64_t *frames, struct error *err)
{
	struct packet stub = packet_malformed("The stream ended in the middle of a frame.");

	*frames = stream->frames;
	if (stream->frames && !stream->filled)
		return true;
	if (stream->filled)
		live_offer(stream->live, stream->input, &stub, &stream->sender, err);
	return error_set(err, ERROR_INVALID,
		"The body ended %zu bytes into frame %" PRId64 ", and a %d×%d frame has %zu. Send "
		"rgb24 of that size, or give width and height.",
		stream->filled, stream->frames + 1, stream->frame->width, stream->frame->height,
		size_of(stream->frame));
}
