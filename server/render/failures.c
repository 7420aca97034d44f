#include "server/render/failures.h"

#include <stdlib.h>

#include "proto/base/log.h"
#include "proto/os/clock.h"
#include "server/items/loop.h"

#define REMEMBER_NS (3600 * NS_PER_S)
#define RECORDS_MAX 5000

struct record {
	struct failure failure;
	int64_t due_ns; /* when it is tried again if it is skipped, and otherwise forgotten */
	struct record *next;
};

struct failures {
	int64_t retry_after_ns;
	pthread_mutex_t mutex;
	pthread_cond_t wake;
	struct record *records;
	size_t count;
	bool changed, closed;
};

struct failures *failures_create(int64_t retry_after_ns)
{
	struct failures *failures = xcalloc(1, sizeof *failures);

	failures->retry_after_ns = retry_after_ns;
	pthread_mutex_init(&failures->mutex, NULL);
	clock_cond_init(&failures->wake);
	return failures;
}

static void forget(struct failures *failures, struct record **link)
{
	struct record *record = *link;

	*link = record->next;
	failures->count--;
	resource_release(&record->failure.playlist->resource);
	resource_release(record->failure.media);
	free(record);
}

void failures_destroy(struct failures *failures)
{
	while (failures && failures->records)
		forget(failures, &failures->records);
	free(failures);
}

static const struct resource *media_of(const struct show *show, const struct item *item)
{
	return item->type == ITEM_MEDIA ? show_find(show, KIND_MEDIA, item->media.media) : NULL;
}

/* The link to the item's record, or the empty one at the end. */
static struct record **find(
	struct failures *failures, const struct show *show, const struct item *item)
{
	struct record **link = &failures->records;

	while (*link &&
		((*link)->failure.item != item || (*link)->failure.media != media_of(show, item)))
		link = &(*link)->next;
	return link;
}

static struct record *record_create(const struct show *show, const struct failure *failure)
{
	struct record *record = xcalloc(1, sizeof *record);
	const struct resource *media = media_of(show, failure->item);

	record->failure = *failure;
	record->failure.media = media ? resource_hold(media) : NULL;
	record->failure.first_us = clock_calendar_us();
	resource_hold(&failure->playlist->resource);
	log_warn("Skipping %s of playlist \"%s\": %s", failure->path,
		failure->playlist->resource.name, failure->cause.message);
	return record;
}

void failures_add(struct failures *failures, const struct show *show, const struct failure *failure)
{
	if (!failures)
		return;
	pthread_mutex_lock(&failures->mutex);
	if (failures->count == RECORDS_MAX)
		forget(failures, &failures->records);

	struct record **link = find(failures, show, failure->item);

	if (!*link) {
		*link = record_create(show, failure);
		failures->count++;
	}

	struct record *record = *link;

	if (!record->failure.skipped) {
		record->failure.skipped = true;
		record->failure.cause = failure->cause;
		record->failure.last_us = clock_calendar_us();
		record->failure.count++;
		record->due_ns = clock_monotonic_ns() + failures->retry_after_ns;
		failures->changed = true;
		pthread_cond_signal(&failures->wake);
	}
	pthread_mutex_unlock(&failures->mutex);
}

bool failures_skip(struct failures *failures, const struct show *show, const struct item *item)
{
	if (!failures)
		return false;
	pthread_mutex_lock(&failures->mutex);

	const struct record *record = *find(failures, show, item);
	bool skipped = record && record->failure.skipped;

	pthread_mutex_unlock(&failures->mutex);
	return skipped;
}

uint64_t failures_stamp(struct failures *failures, const struct resource *playlist)
{
	uint64_t stamp = 0;

	if (!failures)
		return 0;
	pthread_mutex_lock(&failures->mutex);
	for (const struct record *record = failures->records; record; record = record->next)
		if (record->failure.skipped && &record->failure.playlist->resource == playlist)
			stamp += scramble((uintptr_t)record);
	pthread_mutex_unlock(&failures->mutex);
	return stamp;
}

void failures_each(
	struct failures *failures, const struct show *show, failure_visitor *visit, void *context)
{
	if (!failures)
		return;
	pthread_mutex_lock(&failures->mutex);
	for (const struct record *record = failures->records; record; record = record->next) {
		const struct failure *failure = &record->failure;

		if (show_find_playlist(show, failure->playlist->resource.name) ==
				failure->playlist &&
			media_of(show, failure->item) == failure->media)
			visit(failure, context);
	}
	pthread_mutex_unlock(&failures->mutex);
}

/* Moves on the records that are due, and returns when the next will be. */
static int64_t age(struct failures *failures, int64_t now_ns)
{
	int64_t next_ns = now_ns + REMEMBER_NS;

	for (struct record **link = &failures->records; *link;) {
		struct record *record = *link;

		if (record->due_ns <= now_ns && !record->failure.skipped) {
			forget(failures, link);
			continue;
		}
		if (record->due_ns <= now_ns) {
			record->failure.skipped = false;
			record->due_ns = now_ns + REMEMBER_NS;
			failures->changed = true;
		}
		next_ns = MIN(next_ns, record->due_ns);
		link = &record->next;
	}
	return next_ns;
}

bool failures_await(struct failures *failures)
{
	if (!failures)
		return false;
	pthread_mutex_lock(&failures->mutex);
	for (;;) {
		int64_t next_ns = age(failures, clock_monotonic_ns());

		if (failures->changed || failures->closed)
			break;
		clock_cond_wait(&failures->wake, &failures->mutex, next_ns);
	}

	bool open = !failures->closed;

	failures->changed = false;
	pthread_mutex_unlock(&failures->mutex);
	return open;
}

void failures_close(struct failures *failures)
{
	if (!failures)
		return;
	pthread_mutex_lock(&failures->mutex);
	failures->closed = true;
	pthread_cond_signal(&failures->wake);
	pthread_mutex_unlock(&failures->mutex);
}
