/* The video packets of one file. FFmpeg reads through our descriptor and can open nothing else. */
#pragma once

#include <libavformat/avformat.h>

#include "server/render/media/format.h"

struct source {
	const struct format *format;
	AVStream *stream; /* the one that is shown; its codec is allowed */
	AVFormatContext *demuxer;
	AVIOContext *io;
	int fd;
	int64_t size, position; /* in bytes */
};

/* On failure: NULL, with an error that does not name the path. */
struct source *source_open(const char *path, struct error *err);
/* Accepts NULL. */
void source_close(struct source *source);

/* Replaces what is in the packet. False at the end of what can be read. */
bool source_read(struct source *source, AVPacket *packet);
/* Whether the file's index points past its end. */
bool source_is_cut_short(const struct source *source);

/* FFmpeg's allocations, like ours, treat exhausted memory as fatal. */
NEVER_NULL void *av_checked(void *memory);
