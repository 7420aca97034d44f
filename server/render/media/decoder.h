/* Gives the frame of a file that shows at any offset. One thread at a time may use it. */
#pragma once

#include <libavutil/frame.h>
#include <stdatomic.h>

#include "server/render/media/format.h"

#define MEDIA_MAX_SIDE 32768
#define MEDIA_MAX_PIXELS (8192 * 8192)

/* Offsets count from the first frame. The last one lasts until INT64_MAX. */
struct decoded {
	const AVFrame
		*frame; /* has its pixel aspect and display matrix; lasts until the next call */
	int64_t from_us, until_us;
};

struct decoder;

/*
 * Decodes the first frame. Another thread may set *cancel, if given, to make a slow call fail
 * soon. On failure: NULL, with an error that does not name the path.
 */
struct decoder *decoder_open(const char *path, const atomic_bool *cancel, struct error *err);
/* Accepts NULL. */
void decoder_close(struct decoder *decoder);

/* Cheapest when offsets rise in small steps. After a failure, only close it. */
bool decoder_frame_at(
	struct decoder *decoder, int64_t offset_us, struct decoded *decoded, struct error *err);
