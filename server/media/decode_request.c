#include "server/media/decode_request.h"

#include <poll.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "proto/os/file.h"
#include "proto/pixel/bitpack.h"
#include "server/jail/jail.h"
#include "server/media/decoder.h"
#include "server/media/examine.h"
#include "server/media/scaler.h"

struct bench {
	struct decoder *decoder;
	struct scaler *scaler;
	uint8_t *packed; /* the last frame's code */
};

static void put(const void *data, size_t size)
{
	if (!file_write_all(DECODER_SOCKET_FD, data, size))
		_exit(1);
}

static void put_image(const struct image *image)
{
	if (!image)
		return;

	struct image *unpadded = image_clone(image);

	put(unpadded->pixels, unpadded->stride * unpadded->height);
	image_destroy(unpadded);
}

/* Returns the size of the code, or 0 if the frame is better sent as it is. */
static size_t pack(struct bench *bench, const struct clip_frame *frame)
{
	if (frame->alpha)
		return 0;
	bench->packed = xrealloc(bench->packed, bitpack_bound(frame->width, frame->height), 1);

	size_t size = bitpack_encode(bitpack_best(), frame->color, bench->packed);

	return size < (size_t)frame->width * frame->height * 3 ? size : 0;
}

static struct clip_frame *make_frame(
	struct bench *bench, const struct decode_request *request, struct decode_result *result)
{
	struct decoded decoded;

	if (!bench->decoder)
		bench->decoder = decoder_open(DECODER_FILE_FD, &result->err);
	if (!bench->scaler)
		bench->scaler =
			scaler_create(request->canvas.width, request->canvas.height, request->fit);
	if (!bench->decoder ||
		!decoder_frame_at(bench->decoder, request->offset_us, &decoded, &result->err))
		return NULL;

	struct clip_frame *frame = scaler_run(bench->scaler, decoded.frame, &result->err);

	if (frame)
		*result = (struct decode_result){ .size = { frame->width, frame->height },
			.has_alpha = frame->alpha != NULL,
			.packed_size = request->may_pack ? pack(bench, frame) : 0,
			.from_us = decoded.from_us,
			.until_us = decoded.until_us };
	return frame;
}

static void run(struct bench *bench, const struct decode_request *request)
{
	struct decode_result result = { 0 };
	struct clip_frame *frame =
		request->kind == DECODE_FRAME ? make_frame(bench, request, &result) : NULL;

	if (request->kind == DECODE_EXAMINE && examine(DECODER_FILE_FD, &result.found, &result.err))
		result.err.code = ERROR_NONE;
	put(&result, sizeof result);
	if (result.packed_size) {
		put(bench->packed, result.packed_size);
	} else if (frame) {
		put_image(frame->color);
		put_image(frame->alpha);
	}
	clip_frame_release(frame);
}

/* A decoder that is stuck would not notice that the server has gone. */
static void *watch_the_server(void *unused)
{
	while (poll(&(struct pollfd){ .fd = DECODER_SOCKET_FD }, 1, -1) <= 0)
		continue;
	_exit(0);
}

void decode_requests_serve(int64_t memory_bytes)
{
	struct decode_result refusal = { 0 };
	struct bench bench = { 0 };
	struct decode_request request;

	prctl(PR_SET_NAME, "decoder");

	bool jailed = jail_enter(memory_bytes, &refusal.err);

	pthread_create(&(pthread_t){ 0 }, NULL, watch_the_server, NULL);
	while (read(DECODER_SOCKET_FD, &request, sizeof request) == sizeof request) {
		if (jailed)
			run(&bench, &request);
		else
			put(&refusal, sizeof refusal);
	}
	_exit(0);
}
