#include "server/media/decode_request.h"

#include "proto/pixel/bitpack.h"
#include "server/jail/jailed_child.h"
#include "server/media/decoder.h"
#include "server/media/examine.h"
#include "server/media/scaler.h"

const struct jail_job decode_jail_job = {
	.program = "lampwall-decoder",
	.noun = "decoder",
	.activity = "Decoding",
	.if_broken = "Save the file again, or scale it down.",
	.if_slow = "Make the file smaller or shorter.",
};

/* What a child keeps from one request to the next. */
struct pipeline {
	struct decoder *decoder;
	struct scaler *scaler;
	uint8_t *packed; /* the last frame's code */
};

static void put_image(const struct image *image)
{
	if (!image)
		return;

	struct image *unpadded = image_clone(image);

	jailed_self_send(unpadded->pixels, unpadded->stride * unpadded->height);
	image_destroy(unpadded);
}

/* Returns the size of the code, or 0 if the frame is better sent as it is. */
static size_t pack(struct pipeline *pipeline, const struct clip_frame *frame)
{
	if (frame->alpha)
		return 0;
	pipeline->packed =
		xrealloc(pipeline->packed, bitpack_bound(frame->width, frame->height), 1);

	size_t size = bitpack_encode(bitpack_best(), frame->color, pipeline->packed);

	return size < (size_t)frame->width * frame->height * 3 ? size : 0;
}

static struct clip_frame *make_frame(struct pipeline *pipeline,
	const struct decode_request *request, struct decode_result *result)
{
	struct decoded decoded;

	if (!pipeline->decoder)
		pipeline->decoder = decoder_open(JAILED_FILE_FD, &result->err);
	if (!pipeline->scaler)
		pipeline->scaler =
			scaler_create(request->canvas.width, request->canvas.height, request->fit);
	if (!pipeline->decoder ||
		!decoder_frame_at(pipeline->decoder, request->offset_us, &decoded, &result->err))
		return NULL;

	struct clip_frame *frame = scaler_run(pipeline->scaler, decoded.frame, &result->err);

	if (frame)
		*result = (struct decode_result){ .size = { frame->width, frame->height },
			.has_alpha = frame->alpha != NULL,
			.packed_size = request->may_pack ? pack(pipeline, frame) : 0,
			.from_us = decoded.from_us,
			.until_us = decoded.until_us };
	return frame;
}

static void run(struct pipeline *pipeline, const struct decode_request *request)
{
	struct decode_result result = { 0 };
	struct clip_frame *frame =
		request->kind == DECODE_FRAME ? make_frame(pipeline, request, &result) : NULL;

	if (request->kind == DECODE_EXAMINE && examine(JAILED_FILE_FD, &result.found, &result.err))
		result.err.code = ERROR_NONE;
	jailed_self_send(&result, sizeof result);
	if (result.packed_size) {
		jailed_self_send(pipeline->packed, result.packed_size);
	} else if (frame) {
		put_image(frame->color);
		put_image(frame->alpha);
	}
	clip_frame_release(frame);
}

/* The whole life of a child. glibc gives constructors main()'s arguments. */
__attribute__((constructor)) static void become_decoder(int argc, char **argv)
{
	if (!jailed_self_is(&decode_jail_job, argc, argv))
		return;

	struct decode_result refusal = { 0 };
	struct pipeline pipeline = { 0 };
	struct decode_request request;
	bool confined = jailed_self_confine(&decode_jail_job, argv, &refusal.err);

	for (;;) {
		jailed_self_receive(&request, sizeof request);
		if (confined)
			run(&pipeline, &request);
		else
			jailed_self_send(&refusal, sizeof refusal);
	}
}
