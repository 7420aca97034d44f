/* One file's video packets, or its frames if a flipbook reads it. Nothing else is ever opened. */
#pragma once

#include <libavformat/avformat.h>

#include "server/media/format.h"

/* How long a frame lasts, in the source's time base. FFmpeg 6 renamed the field. */
#if LIBAVUTIL_VERSION_MAJOR < 58
#define FRAME_DURATION(frame) ((frame)->pkt_duration)
#else
#define FRAME_DURATION(frame) ((frame)->duration)
#endif

struct source {
	const struct format *format;
	int fd;
	int64_t size, position; /* in bytes */
	AVRational time_base;
	int orientation; /* a PNG's, which FFmpeg leaves out */

	AVStream *stream; /* the one that is shown; its codec is allowed */
	AVFormatContext *demuxer;
	AVIOContext *io;

	void *book; /* in place of those three */
	void *mapped;
	int64_t elapsed_ms;
};

/* Borrows the descriptor, and reads from the start wherever it stands. On failure: NULL. */
struct source *source_open(int fd, struct error *err);
/* Accepts NULL. */
void source_close(struct source *source);

/* Replaces what is in the packet. False at the end of what can be read. */
bool source_read(struct source *source, AVPacket *packet);
/* For a flipbook: replaces the frame with the next. False at the end of what can be read. */
bool source_flip(struct source *source, AVFrame *frame);
/* How the container says to turn or mirror the stream. Empty if it says nothing. */
struct bytes source_display_matrix(const struct source *source);
/* Whether the file's index points past its end. */
bool source_is_cut_short(const struct source *source);
