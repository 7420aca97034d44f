/* Proof of play in SQLite, on a connection of its own. One thread uses it at a time. */
#pragma once

#include <jansson.h>

#include "proto/base/text.h"
#include "proto/os/clock.h"

/* Lets a query for a span of time use the index of starts. */
#define PLAY_MAX_US (3600 * US_PER_S)
#define PLAYS_MAX_UNSAVED 20000

/* What was shown. An empty text stands for none. It has no padding, so memcmp() compares two. */
struct play_subject {
	char wall[NAME_SIZE], playlist[NAME_SIZE], schedule[NAME_SIZE], alert[NAME_SIZE];
	char reason[16], type[16];
	char item[NAME_SIZE + 3];
	int index; /* -1: none */
};

struct play {
	int64_t id;
	struct play_subject subject;
	int64_t start_us, end_us;
	int runs; /* how many times an item came on */
	int panels, panels_online;
};

/* Each name may be NULL, for any. Plays that overlap the span match, and are cut to it. */
struct play_query {
	const char *wall, *playlist, *schedule, *alert;
	int64_t from_us, to_us;
	int64_t after, limit; /* a page: an id (in totals, a rank), and a count */
};

struct plays;

/* The store must have made the database. */
struct plays *plays_open(const char *directory, int64_t *last_id, struct error *err);
/* Accepts NULL. What is not saved is lost. */
void plays_close(struct plays *plays);

/* Adds or updates plays in memory, where queries see them. Past the limit the oldest are lost. */
bool plays_stage(struct plays *plays, const struct play *batch, size_t count, struct error *err);
/* Writes what is staged in one transaction. After a failure it is still staged. */
bool plays_save(struct plays *plays, struct error *err);
/* Removes a bounded number of the plays that ended before an instant. */
bool plays_expire(struct plays *plays, int64_t before_us, struct error *err);

/* Gets each row of an answer as an object, which it borrows. */
typedef void play_visitor(json_t *row, void *context);

enum play_report {
	PLAYS_LIST,   /* in the order of ids */
	PLAYS_TOTALS, /* one row for them all, whatever the page */
	PLAYS_BY_ITEM,
};

bool plays_report(struct plays *plays, enum play_report report, const struct play_query *query,
	play_visitor *visit, void *context, struct error *err);
