#include "server/render/failures.h"

#include <stdlib.h>

#include "proto/base/log.h"
#include "proto/os/clock.h"
#include "proto/os/mailbox.h"
#include "server/items/loop.h"

#define REMEMBER_NS (3600 * NS_PER_S)
#define RECORDS_MAX 5000

struct record {
	struct inbox_entry entry;
	struct failure failure;
	int64_t due_ns; /* when it is tried again if it is skipped, and otherwise forgotten */
	struct record *next;
};

struct failures {
	int64_t retry_after_ns;
	struct job *_Atomic job;
	struct inbox reports;
	atomic_int report_count;

	pthread_mutex_t mutex; /* over what follows; see lock() */
	struct record *records;
	size_t count;
	uint64_t version;
};

struct failures *failures_create(int64_t retry_after_ns)
{
	struct failures *failures = xcalloc(1, sizeof *failures);

	failures->retry_after_ns = retry_after_ns;
	pthread_mutex_init(&failures->mutex, NULL);
	return failures;
}

static void record_destroy(struct record *record)
{
	resource_release(record->failure.owner);
	resource_release(record->failure.media);
	free(record);
}

static void forget(struct failures *failures, struct record **link)
{
	struct record *record = *link;

	*link = record->next;
	failures->count--;
	record_destroy(record);
}

static const struct resource *media_of(const struct show *show, const struct item *item)
{
	return item->type == ITEM_MEDIA ? show_find(show, KIND_MEDIA, item->media.media) : NULL;
}

/* The link to the item's record, or the empty one at the end. */
static struct record **find(
	struct failures *failures, const struct item *item, const struct resource *media)
{
	struct record **link = &failures->records;

	while (*link && ((*link)->failure.item != item || (*link)->failure.media != media))
		link = &(*link)->next;
	return link;
}

/* Takes the report, which becomes the item's record if it has none. */
static void file_report(struct failures *failures, struct record *report)
{
	const struct failure *news = &report->failure;

	if (failures->count == RECORDS_MAX && !*find(failures, news->item, news->media)) {
		failures->version += failures->records->failure.skipped; /* so it is tried again */
		forget(failures, &failures->records);
	}

	struct record **link = find(failures, news->item, news->media);

	if (!*link) {
		*link = report;
		failures->count++;
		log_warn("Skipping %s of %s \"%s\": %s", news->path, kinds[news->owner->kind]->noun,
			news->owner->name, news->cause.message);
	}

	struct record *record = *link;

	if (!record->failure.skipped) {
		record->failure.skipped = true;
		record->failure.cause = news->cause;
		record->failure.last_us = news->first_us;
		record->failure.count++;
		record->due_ns = report->due_ns;
		failures->version++;
	}
	if (record != report)
		record_destroy(report);
}

/* Whoever takes the lock first files what has been reported. */
static void lock(struct failures *failures)
{
	pthread_mutex_lock(&failures->mutex);

	struct inbox_entry *reports = inbox_take(&failures->reports);

	for (struct record *report; (report = inbox_next(&reports)); failures->report_count--)
		file_report(failures, report);
}

void failures_destroy(struct failures *failures)
{
	if (!failures)
		return;
	lock(failures);
	while (failures->records)
		forget(failures, &failures->records);
	pthread_mutex_unlock(&failures->mutex);
	free(failures);
}

void failures_notify(struct failures *failures, struct job *job)
{
	failures->job = job;
}

void failures_add(struct failures *failures, const struct show *show, const struct failure *failure)
{
	/* A wall repeats its report at every frame until it is heard. */
	if (!failures || failures->report_count >= RECORDS_MAX)
		return;

	struct record *report = xcalloc(1, sizeof *report);
	const struct resource *media = media_of(show, failure->item);

	report->failure = *failure;
	report->failure.media = media ? resource_hold(media) : NULL;
	report->failure.first_us = clock_calendar_us();
	report->due_ns = clock_monotonic_ns() + failures->retry_after_ns;
	resource_hold(failure->owner);
	failures->report_count++;
	inbox_add(&failures->reports, &report->entry);

	struct job *job = failures->job;

	if (job)
		job_wake(job);
}

bool failures_skip(struct failures *failures, const struct show *show, const struct item *item)
{
	if (!failures)
		return false;
	lock(failures);

	const struct record *record = *find(failures, item, media_of(show, item));
	bool skipped = record && record->failure.skipped;

	pthread_mutex_unlock(&failures->mutex);
	return skipped;
}

uint64_t failures_stamp(struct failures *failures, const struct resource *owner)
{
	uint64_t stamp = 0;

	if (!failures)
		return 0;
	lock(failures);
	for (const struct record *record = failures->records; record; record = record->next)
		if (record->failure.skipped && record->failure.owner == owner)
			stamp += scramble((uintptr_t)record);
	pthread_mutex_unlock(&failures->mutex);
	return stamp;
}

uint64_t failures_version(struct failures *failures)
{
	if (!failures)
		return 0;
	lock(failures);

	uint64_t version = failures->version;

	pthread_mutex_unlock(&failures->mutex);
	return version;
}

void failures_each(
	struct failures *failures, const struct show *show, failure_visitor *visit, void *context)
{
	if (!failures)
		return;
	lock(failures);
	for (const struct record *record = failures->records; record; record = record->next) {
		const struct failure *failure = &record->failure;

		if (show_find(show, failure->owner->kind, failure->owner->name) == failure->owner &&
			media_of(show, failure->item) == failure->media)
			visit(failure, context);
	}
	pthread_mutex_unlock(&failures->mutex);
}

int64_t failures_age(struct failures *failures, int64_t now_ns)
{
	int64_t next_ns = JOB_IDLE;

	lock(failures);
	for (struct record **link = &failures->records; *link;) {
		struct record *record = *link;

		if (record->due_ns <= now_ns && !record->failure.skipped) {
			forget(failures, link);
			continue;
		}
		if (record->due_ns <= now_ns) {
			record->failure.skipped = false;
			record->due_ns = now_ns + REMEMBER_NS;
			failures->version++;
		}
		next_ns = MIN(next_ns, record->due_ns);
		link = &record->next;
	}
	pthread_mutex_unlock(&failures->mutex);
	return next_ns;
}
