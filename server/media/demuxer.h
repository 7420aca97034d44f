/* One file's video packets, or an animation reader's frames. Nothing else is ever opened. */
#pragma once

#include <libavformat/avformat.h>

#include "server/media/format.h"

/* How long a frame lasts, in the demuxer's time base. FFmpeg 6 renamed the field. */
#if LIBAVUTIL_VERSION_MAJOR < 58
#define FRAME_DURATION(frame) ((frame)->pkt_duration)
#else
#define FRAME_DURATION(frame) ((frame)->duration)
#endif

struct demuxer {
	const struct format *format;
	int fd;
	int64_t size, position; /* in bytes */
	AVRational time_base;
	int orientation; /* a PNG's, which FFmpeg leaves out */

	AVStream *stream; /* the one that is shown; its codec is allowed */
	AVFormatContext *container;
	AVIOContext *io;

	void *animation; /* in place of those three */
	void *mapped;
	int64_t elapsed_ms;
};

/* Borrows the descriptor, and reads from the start wherever it stands. On failure: NULL. */
struct demuxer *demuxer_open(int fd, struct error *err);
/* Accepts NULL. */
void demuxer_close(struct demuxer *demuxer);

/* Replaces what is in the packet. False at the end of what can be read. */
bool demuxer_read(struct demuxer *demuxer, AVPacket *packet);
/* For an animation reader: replaces the frame with the next. False if no more can be read. */
bool demuxer_read_animation(struct demuxer *demuxer, AVFrame *frame);
/* How the container says to turn or mirror the stream. Empty if it says nothing. */
struct bytes demuxer_display_matrix(const struct demuxer *demuxer);
/* Whether the file's index points past its end. */
bool demuxer_is_cut_short(const struct demuxer *demuxer);
