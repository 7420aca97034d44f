/* Frames that wait for their instant. Only frame_create() allocates; the caller locks. */
#pragma once

#include "proto/pixel/image.h"

/* Half a second of lead at 120 frames a second. */
#define FRAME_QUEUE_MAX 64

struct frame {
	int64_t show_at_ns;
	struct image *picture; /* the board's size */
	void *prepared;        /* the picture as the board's driver scans it */
	struct frame *next_spare;
};

/* All zero is an empty queue. It owns every frame that it has been given. */
struct frame_queue {
	struct frame *waiting[FRAME_QUEUE_MAX]; /* earliest first */
	int count;
	struct frame *current; /* on the board; NULL before the first */
	struct frame *spare;
	int64_t dropped;
};

struct frame *frame_create(int width, int height, size_t prepared_size);
void frame_destroy(struct frame *frame);

/* Hands back a frame that is no longer needed, or NULL. */
struct frame *frame_queue_reuse(struct frame_queue *queue);
/*
 * The frame supersedes those stamped with its instant or later. A full queue drops its last one
 * instead of this one, because the newest picture may never be sent again.
 */
void frame_queue_push(struct frame_queue *queue, struct frame *frame);
/* Makes the newest frame that is due current, dropping any before it. False if none is due. */
bool frame_queue_advance(struct frame_queue *queue, int64_t now_ns);
void frame_queue_drop_waiting(struct frame_queue *queue);
/* Frees every frame. */
void frame_queue_release(struct frame_queue *queue);
