/* Cuts a body that may never end into RGB frames for an HTTP input. */
#pragma once

#include "server/live/live.h"

struct frame_stream;

/* Frames are scaled to the input's rectangle. Sides of 0 stand for that rectangle's. */
struct frame_stream *frame_stream_create(struct live *live, const char *input,
	const struct in6_addr *sender, int width, int height, struct error *err);
/* Accepts NULL. */
void frame_stream_destroy(struct frame_stream *stream);

bool frame_stream_write(struct frame_stream *stream, struct bytes bytes, struct error *err);
/* Counts the frames, and fails if the body did not end with a whole one. */
bool frame_stream_finish(struct frame_stream *stream, int64_t *frames, struct error *err);
