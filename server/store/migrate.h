/* Brings a database up to the newest schema. */
#pragma once

#include <sqlite3.h>

#include "proto/base/error.h"

/* The files of schema/ in order, then NULL. The build generates it. */
extern const char *const migrations[];

/* The schema that the steps lead to. */
int64_t migrate_count(const char *const *steps);
/* Refuses, without writing, a database that is another program's or a newer release's. */
bool migrate_check(sqlite3 *db, const char *const *steps, struct error *err);
/* Applies each step that the database lacks, whole or not at all. */
bool migrate(sqlite3 *db, const char *const *steps, struct error *err);
