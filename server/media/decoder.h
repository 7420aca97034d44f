/* Gives the frame of a file that shows at any offset. One thread at a time may use it. */
#pragma once

#include <libavutil/frame.h>

#include "server/media/format.h"

/* Offsets count from the first frame. The last one lasts until INT64_MAX. */
struct decoded {
	const AVFrame
		*frame; /* has its pixel aspect and display matrix; lasts until the next call */
	int64_t from_us, until_us;
};

struct decoder;

/* Borrows the descriptor, and decodes the first frame. On failure: NULL. */
struct decoder *decoder_open(int fd, struct error *err);
/* Accepts NULL. */
void decoder_close(struct decoder *decoder);

/* Cheapest when offsets rise in small steps. After a failure, only close it. */
bool decoder_frame_at(
	struct decoder *decoder, int64_t offset_us, struct decoded *decoded, struct error *err);
