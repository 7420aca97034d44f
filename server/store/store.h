/* The show in SQLite. One thread uses a store at a time. */
#pragma once

#include "server/store/backup.h"

struct store;

struct survey {
	int64_t schema; /* 0: there is no database yet */
	int64_t last_restore;
};

/* Writes nothing. Refuses a database that is damaged, another program's or a newer release's. */
bool store_survey(const char *directory, struct survey *survey, struct error *err);
/* Opens or makes DIRECTORY/lampwall.db. One that must be migrated is copied first. */
struct store *store_open(const char *directory, struct error *err);
/* Accepts NULL. */
void store_close(struct store *store);

/* The caller owns the result. */
struct show *store_load(struct store *store, struct error *err);
/* The same, from any database of the newest schema. */
struct show *store_read_show(sqlite3 *db, struct error *err);
/* Writes what differs between the two, whole or not at all. It is on the disk when this returns. */
bool store_save(struct store *store, const struct show *base, const struct show *draft,
	const char *author, struct error *err);
/* Records who has replaced the join key, which is kept outside the database. */
bool store_note_rotation(struct store *store, const char *author, struct error *err);
/* Who changed what: a new array of the changes below an id, the newest first. */
json_t *store_history(struct store *store, int64_t below, int limit, struct error *err);

/* The database as it stood at one moment. Any one thread may use it while the store goes on. */
struct store_view;

NEVER_NULL struct store_view *store_view_open(struct store *store);
/* Gives its bytes, from sqlite3_malloc(), and closes the view whether or not it succeeds. */
uint8_t *store_view_copy(struct store_view *view, size_t *size, struct error *err);

/* What a restore brings besides its show. */
struct restoration {
	const char *name;        /* for the record of changes */
	const struct keys *keys; /* NULL: they stay */
	sqlite3 *records;        /* the backup's database, for its plays and changes */
	int64_t first_play_id;   /* of as many free ids as it has plays */
	int64_t plays_added;     /* set by the restore */
};

/* store_save(), with the keys and the records in the same step. */
bool store_restore(struct store *store, struct keyring *keyring, const struct show *base,
	const struct show *draft, const char *author, struct restoration *restoration,
	struct error *err);
