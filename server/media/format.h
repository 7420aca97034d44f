/* What a file is, going by its first bytes. Only what is listed here ever reaches FFmpeg. */
#pragma once

#include <libavcodec/codec_id.h>
#include <sys/types.h>

#include "proto/base/error.h"

#define MEDIA_MAX_SIDE 32768
#define MEDIA_MAX_PIXELS (8192 * 8192)

enum format_class {
	FORMAT_STILL, /* one picture; whatever follows it, such as a phone's depth map, is ignored
	               */
	FORMAT_ANIMATION, /* frames that build on each other from the first */
	FORMAT_CONTAINER, /* streams, with key frames to seek to */
};

struct format {
	const char *name;  /* for the API: "mp4" */
	const char *label; /* for people: "MP4" */
	const char *media_type;
	const char *demuxer; /* FFmpeg's name */
	enum format_class class;
	const struct animation_reader *reader; /* reads it in FFmpeg's stead */
};

#define FORMATS_ACCEPTED \
	"Use a PNG, JPEG, GIF, WebP, BMP or PPM picture, or an MP4, MOV, MKV, WebM or AVI video."

/* On failure: NULL, with an error that says what the file seems to be. */
const struct format *format_detect(int fd, struct error *err);
/* The Content-Type for a format's name. */
const char *format_media_type(const char *name);
bool format_allows_codec(enum AVCodecID codec);
/* Sets the error for a file that begins well and then cannot be read, and returns false. */
bool format_damaged(const struct format *format, struct error *err);
bool format_check_size(int width, int height, struct error *err);
/* Where the data of a PNG's chunk starts; 0 if there is none ahead of the chunk `before`. */
off_t format_find_png_chunk(int fd, const char *type, const char *before, size_t *size);

/* FFmpeg's allocations, like ours, treat exhausted memory as fatal. */
NEVER_NULL void *av_checked(void *memory);
