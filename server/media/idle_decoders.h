/*
 * Decoders kept for a few seconds after a preview, since scrubbing through a clip asks for many
 * frames and starting a decoder costs more than decoding one. Any thread may call.
 */
#pragma once

#include "proto/os/worker.h"
#include "server/media/decoder_child.h"

struct idle_decoders;

NEVER_NULL struct idle_decoders *idle_decoders_create(struct worker *timers);
void idle_decoders_destroy(struct idle_decoders *idle);

/* The caller owns the result. NULL if none was kept for this clip. */
struct decoder_child *idle_decoders_take(struct idle_decoders *idle, const struct clip *clip);
/* Takes the child, and stops it if there is no room. */
void idle_decoders_keep(
	struct idle_decoders *idle, const struct clip *clip, struct decoder_child *child);
