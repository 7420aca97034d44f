#include "proto/os/worker.h"

#include <stdlib.h>

#include "proto/os/mailbox.h"
#include "tests/support/child.h"
#include "tests/support/test.h"

#define WRITERS 3
#define ENTRIES_EACH 5000

struct counter {
	struct job job;
	int64_t again_ns; /* after each run, or JOB_IDLE */
	atomic_int runs;
	atomic_bool held; /* keeps a run from ending */
};

static int64_t count(void *context, int64_t now_ns)
{
	struct counter *counter = context;

	counter->runs++;
	AWAIT(!counter->held);
	return counter->again_ns == JOB_IDLE ? JOB_IDLE : now_ns + counter->again_ns;
}

static void wakes_during_a_run_give_one_more(void **state)
{
	struct worker *worker = worker_create("test");
	struct counter idle = { .again_ns = JOB_IDLE, .held = true },
		       timed = { .again_ns = NS_PER_MS };

	job_start(&idle.job, worker, count, &idle);
	AWAIT(idle.runs == 1);
	job_wake(&idle.job);
	job_wake(&idle.job);
	idle.held = false;
	job_start(&timed.job, worker, count, &timed);
	AWAIT(timed.runs >= 5);
	assert_int_equal(idle.runs, 2);
	worker_destroy(worker);
}

static void a_busy_job_lets_others_run_and_can_be_stopped(void **state)
{
	struct worker *worker = worker_create("test");
	struct counter busy = { 0 }, other = { 0 };

	job_start(&other.job, worker, count, &other);
	job_start(&busy.job, worker, count, &busy);
	AWAIT(busy.runs > 100 && other.runs > 100);
	job_stop(&busy.job);

	int runs = busy.runs, later = other.runs + 100;

	job_wake(&busy.job);
	AWAIT(other.runs > later);
	assert_int_equal(busy.runs, runs);
	worker_destroy(worker);
}

static void a_mailbox_keeps_the_newest(void **state)
{
	static struct mailbox mailbox;
	int first, second;

	assert_null(mailbox_put(&mailbox, &first));
	assert_ptr_equal(mailbox_put(&mailbox, &second), &first);
	assert_ptr_equal(mailbox_take(&mailbox), &second);
	assert_null(mailbox_take(&mailbox));
}

struct numbered {
	struct inbox_entry entry;
	int writer, number;
};

static struct inbox inbox;

static void *write_entries(void *writer)
{
	for (int i = 0; i < ENTRIES_EACH; i++)
		inbox_add(&inbox,
			xmemdup(&(struct numbered){ .writer = *(int *)writer, .number = i },
				sizeof(struct numbered)));
	return NULL;
}

static bool has_all(int expected[WRITERS])
{
	struct inbox_entry *list = inbox_take(&inbox);
	int total = 0;

	for (struct numbered *one; (one = inbox_next(&list)); free(one))
		assert_int_equal(one->number, expected[one->writer]++);
	for (int i = 0; i < WRITERS; i++)
		total += expected[i];
	return total == WRITERS * ENTRIES_EACH;
}

static void an_inbox_keeps_each_writers_order(void **state)
{
	int writers[WRITERS] = { 0, 1, 2 }, expected[WRITERS] = { 0 };
	pthread_t threads[WRITERS];

	for (int i = 0; i < WRITERS; i++)
		threads[i] = xthread("writer", write_entries, &writers[i]);
	AWAIT(has_all(expected));
	for (int i = 0; i < WRITERS; i++)
		pthread_join(threads[i], NULL);
}

int main(void)
{
	TEST(wakes_during_a_run_give_one_more);
	TEST(a_busy_job_lets_others_run_and_can_be_stopped);
	TEST(a_mailbox_keeps_the_newest);
	TEST(an_inbox_keeps_each_writers_order);
	return tests_run();
}
