#include "server/media/decoder_child.h"

#include <stdlib.h>

struct decoder_child {
	struct jailed_child *process;
};

struct decoder_child *decoder_child_start(
	const char *path, struct jail_limits limits, struct error *err)
{
	struct decoder_child child = { jailed_child_start(&decode_jail_job, path, limits, err) };

	return child.process ? xmemdup(&child, sizeof child) : NULL;
}

void decoder_child_stop(struct decoder_child *child)
{
	if (!child)
		return;
	jailed_child_stop(child->process);
	free(child);
}

pid_t decoder_child_pid(const struct decoder_child *child)
{
	return jailed_child_pid(child->process);
}

static bool broke(const struct decoder_child *child, struct error *err)
{
	return jailed_child_broke(child->process, err);
}

static bool take(const struct decoder_child *child, void *data, size_t size, struct error *err)
{
	return jailed_child_receive(child->process, data, size, err);
}

static bool ask(struct decoder_child *child, const struct decode_request *request,
	struct decode_result *result, struct error *err)
{
	if (!jailed_child_send(child->process, request, sizeof *request, err))
		return false;
	if (!take(child, result, sizeof *result, err))
		return false;
	if (result->err.code == ERROR_NONE)
		return true;
	*err = error_from_untrusted(&result->err);
	return false;
}

bool decoder_child_examine(struct decoder_child *child, struct findings *found, struct error *err)
{
	struct decode_result result;

	if (!ask(child, &(struct decode_request){ .kind = DECODE_EXAMINE }, &result, err))
		return false;
	*found = result.found;
	return true;
}

static bool take_image(const struct decoder_child *child, struct image *image, struct error *err)
{
	return !image || take(child, image->pixels, image->stride * image->height, err);
}

struct clip_frame *decoder_child_make_frame(
	struct decoder_child *child, const struct clip *clip, int64_t offset_us, struct error *err)
{
	/* A picture is one frame drawn many times, so packing it would cost more than it saves. */
	struct decode_request request = { DECODE_FRAME, { clip->width, clip->height }, clip->fit,
		offset_us, .may_pack = clip->duration_us > 0 };
	struct decode_result result;

	if (!ask(child, &request, &result, err))
		return NULL;

	int width = result.size.width, height = result.size.height;

	if (width < 1 || width > clip->width || height < 1 || height > clip->height ||
		result.packed_size > (size_t)width * height * 3) {
		broke(child, err);
		return NULL;
	}

	struct clip_frame *frame = result.packed_size
		? clip_frame_create_packed(width, height, result.packed_size)
		: clip_frame_create(image_create(width, height),
			  result.has_alpha ? image_create(width, height) : NULL);

	frame->from_us = CLAMP(result.from_us, 0, offset_us);
	frame->until_us = CLAMP(result.until_us, offset_us + 1, clip_lap_us(clip));
	if (take(child, frame->packed, frame->packed_size, err) &&
		take_image(child, frame->color, err) && take_image(child, frame->alpha, err))
		return frame;
	clip_frame_release(frame);
	return NULL;
}
