/* The server's side of a jailed child that decodes one file. One thread at a time may use it. */
#pragma once

#include "server/jail/jailed_child.h"
#include "server/media/decode_request.h"

/* Enough for a picture of MEDIA_MAX_PIXELS at sixteen bits. */
#define DECODER_CHILD_MEMORY_BYTES (INT64_C(1536) << 20)

struct decoder_child;

/* On failure: NULL. No error names the path. */
struct decoder_child *decoder_child_start(
	const char *path, struct jail_limits limits, struct error *err);
/* Accepts NULL. */
void decoder_child_stop(struct decoder_child *child);
pid_t decoder_child_pid(const struct decoder_child *child);

/* After either fails, only stop the child. */
bool decoder_child_examine(struct decoder_child *child, struct findings *found, struct error *err);
/* The caller holds the frame at this offset within a lap. Every call is for the same clip. */
struct clip_frame *decoder_child_make_frame(
	struct decoder_child *child, const struct clip *clip, int64_t offset_us, struct error *err);
