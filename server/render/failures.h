/*
 * The items that have failed lately. One that fails is left out of programs for a while, and then
 * gets another try. Any thread may call, and every call accepts NULL for `failures`.
 */
#pragma once

#include "proto/os/clock.h"
#include "server/model/playlist.h"
#include "server/resource/show.h"

#define FAILURE_RETRY_NS (60 * NS_PER_S)

struct failures;

struct failure {
	const struct playlist *playlist;
	const struct item *item;
	const struct resource *media; /* that it plays, or NULL; a new upload gets a new try */
	char path[160];               /* of the item in its playlist, such as items[2] */
	struct error cause;
	int64_t first_us, last_us; /* on the calendar clock */
	int count;
	bool skipped;
};

NEVER_NULL struct failures *failures_create(int64_t retry_after_ns);
void failures_destroy(struct failures *failures);

/* Takes the playlist, the item, the path and the cause. Only an item's first failure is logged. */
void failures_add(
	struct failures *failures, const struct show *show, const struct failure *failure);
bool failures_skip(struct failures *failures, const struct show *show, const struct item *item);
/* Differs whenever the set of this resource's items that are skipped does. */
uint64_t failures_stamp(struct failures *failures, const struct resource *playlist);

/* Visits those that concern the show as it is now, the oldest first. */
typedef void failure_visitor(const struct failure *failure, void *context);
void failures_each(
	struct failures *failures, const struct show *show, failure_visitor *visit, void *context);

/* Returns once programs need making again; or false, after failures_close(). */
bool failures_await(struct failures *failures);
void failures_close(struct failures *failures);
