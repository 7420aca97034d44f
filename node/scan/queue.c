#include "node/scan/queue.h"

#include <stdlib.h>
#include <string.h>

struct frame *frame_create(int width, int height, size_t prepared_size)
{
	struct frame *frame = xcalloc(1, sizeof *frame);

	frame->picture = image_create(width, height);
	frame->prepared = xcalloc(MAX(prepared_size, 1), 1);
	return frame;
}

void frame_destroy(struct frame *frame)
{
	image_destroy(frame->picture);
	free(frame->prepared);
	free(frame);
}

static void retire(struct frame_queue *queue, struct frame *frame)
{
	if (!frame)
		return;
	frame->next_spare = queue->spare;
	queue->spare = frame;
}

struct frame *frame_queue_reuse(struct frame_queue *queue)
{
	struct frame *frame = queue->spare;

	if (frame)
		queue->spare = frame->next_spare;
	return frame;
}

void frame_queue_push(struct frame_queue *queue, struct frame *frame)
{
	while (queue->count > 0 &&
		queue->waiting[queue->count - 1]->show_at_ns >= frame->show_at_ns)
		retire(queue, queue->waiting[--queue->count]);
	if (queue->count == FRAME_QUEUE_MAX) {
		retire(queue, queue->waiting[--queue->count]);
		queue->dropped++;
	}
	queue->waiting[queue->count++] = frame;
}

bool frame_queue_advance(struct frame_queue *queue, int64_t now_ns)
{
	int due = 0;

	for (; due < queue->count && queue->waiting[due]->show_at_ns <= now_ns; due++) {
		retire(queue, queue->current);
		queue->current = queue->waiting[due];
	}
	if (due == 0)
		return false;
	queue->dropped += due - 1;
	queue->count -= due;
	memmove(queue->waiting, queue->waiting + due, queue->count * sizeof *queue->waiting);
	return true;
}

void frame_queue_drop_waiting(struct frame_queue *queue)
{
	queue->dropped += queue->count;
	while (queue->count > 0)
		retire(queue, queue->waiting[--queue->count]);
}

void frame_queue_release(struct frame_queue *queue)
{
	frame_queue_drop_waiting(queue);
	retire(queue, queue->current);
	queue->current = NULL;
	while (queue->spare)
		frame_destroy(frame_queue_reuse(queue));
}
