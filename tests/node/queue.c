#include "node/scan/queue.h"

#include "tests/support/test.h"

static void push(struct frame_queue *queue, int64_t show_at_ns)
{
	struct frame *frame = frame_queue_reuse(queue);

	if (!frame)
		frame = frame_create(1, 1, 0);
	frame->show_at_ns = show_at_ns;
	frame_queue_push(queue, frame);
}

static const struct row {
	const char *name;
	int64_t stamps[4]; /* up to the first 0 */
	int64_t now, shown, dropped, waiting;
} rows[] = {
	{ "nothing before its instant", { 10 }, 9, 0, 0, 1 },
	{ "shown on its instant", { 10, 20 }, 10, 10, 0, 1 },
	{ "the newest of those due", { 10, 20, 30, 40 }, 35, 30, 2, 1 },
	{ "the same instant supersedes", { 10, 20, 20 }, 10, 10, 0, 1 },
	{ "an earlier instant supersedes", { 10, 20, 30, 15 }, 99, 15, 1, 0 },
};

static void advances(void **state)
{
	const struct row *row = *state;
	struct frame_queue queue = { 0 };

	for (size_t i = 0; i < ARRAY_LEN(row->stamps) && row->stamps[i]; i++)
		push(&queue, row->stamps[i]);
	assert_int_equal(frame_queue_advance(&queue, row->now), row->shown != 0);
	assert_int_equal(queue.current ? queue.current->show_at_ns : 0, row->shown);
	assert_int_equal(queue.dropped, row->dropped);
	assert_int_equal(queue.count, row->waiting);
	frame_queue_release(&queue);
}

static void a_full_queue_keeps_the_first_and_the_last(void **state)
{
	struct frame_queue queue = { 0 };

	for (int stamp = 1; stamp <= 1000; stamp++)
		push(&queue, stamp);
	assert_int_equal(queue.dropped, 1000 - FRAME_QUEUE_MAX);
	assert_true(frame_queue_advance(&queue, 1));
	assert_true(frame_queue_advance(&queue, 1000));
	assert_int_equal(queue.current->show_at_ns, 1000);
	frame_queue_release(&queue);
}

static void the_current_frame_is_never_reused(void **state)
{
	struct frame_queue queue = { 0 };

	push(&queue, 1);
	push(&queue, 2);
	assert_true(frame_queue_advance(&queue, 1));
	frame_queue_drop_waiting(&queue);
	push(&queue, 3);
	assert_null(frame_queue_reuse(&queue));
	assert_int_equal(queue.current->show_at_ns, 1);
	frame_queue_release(&queue);
}

int main(void)
{
	TEST_ROWS(advances, rows);
	TEST(a_full_queue_keeps_the_first_and_the_last);
	TEST(the_current_frame_is_never_reused);
	return tests_run();
}
