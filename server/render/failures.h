/*
 * The items that have failed lately. One that fails is left out of programs for a while, and then
 * gets another try. Any thread may call, and every call accepts NULL for `failures`.
 */
#pragma once

#include "proto/os/clock.h"
#include "proto/os/worker.h"
#include "server/model/playlist.h"
#include "server/resource/show.h"

#define FAILURE_RETRY_NS (60 * NS_PER_S)

struct failures;

struct failure {
	const struct resource *owner; /* the playlist or the alert that the item is written in */
	const struct item *item;
	const struct resource *media; /* that it plays, or NULL; a new upload gets a new try */
	char path[160];               /* of the item in its owner, such as items[2] */
	struct error cause;
	int64_t first_us, last_us; /* on the calendar clock */
	int count;
	bool skipped;
};

NEVER_NULL struct failures *failures_create(int64_t retry_after_ns);
void failures_destroy(struct failures *failures);

/* Takes the owner, the item, the path and the cause, and no lock. The first of each is logged. */
void failures_add(
	struct failures *failures, const struct show *show, const struct failure *failure);
bool failures_skip(struct failures *failures, const struct show *show, const struct item *item);
/* Differs whenever the set of this resource's items that are skipped does. */
uint64_t failures_stamp(struct failures *failures, const struct resource *owner);
/* The same for all resources together. */
uint64_t failures_version(struct failures *failures);

/* Visits those that concern the show as it is now, the oldest first. */
typedef void failure_visitor(const struct failure *failure, void *context);
void failures_each(
	struct failures *failures, const struct show *show, failure_visitor *visit, void *context);

/* The job, or none if that is NULL, is woken at each failure. */
void failures_notify(struct failures *failures, struct job *job);
/* Gives skipped items their next try, and forgets old failures. Returns when to call again. */
int64_t failures_age(struct failures *failures, int64_t now_ns);
