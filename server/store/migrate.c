#include "server/store/migrate.h"

#include <stdlib.h>

#include "server/store/sql.h"

#define APPLICATION_ID 0x4c616d70 /* "Lamp" */

int64_t migrate_count(const char *const *steps)
{
	int64_t count = 0;

	while (steps[count])
		count++;
	return count;
}

bool migrate_check(sqlite3 *db, const char *const *steps, struct error *err)
{
	const char *path = sqlite3_db_filename(db, "main");
	int64_t owner, version, tables;

	if (!sql_number(db, "PRAGMA application_id", &owner, err) ||
		!sql_number(db, "PRAGMA user_version", &version, err) ||
		!sql_number(db, "SELECT count(*) FROM sqlite_schema", &tables, err))
		return false;
	if (version < 0 || (owner != APPLICATION_ID && (tables > 0 || version > 0)))
		return error_set(err, ERROR_UNSUPPORTED,
			"%s is not a Lampwall database. Move it away, or choose another --data.",
			path);
	return version <= migrate_count(steps) ||
		error_set(err, ERROR_UNSUPPORTED,
			"%s has schema %d, from a newer release; this one reads up to %d. Upgrade "
			"lampwall-server.",
			path, (int)version, (int)migrate_count(steps));
}

bool migrate(sqlite3 *db, const char *const *steps, struct error *err)
{
	int64_t version;
	bool ok = sql_number(db, "PRAGMA user_version", &version, err);

	for (; ok && version < migrate_count(steps); version++) {
		char *stamp = xasprintf("PRAGMA application_id = %d; PRAGMA user_version = %d",
			APPLICATION_ID, (int)version + 1);

		ok = sql_begin(db, err) &&
			sql_end(db, sql_run(db, steps[version], err) && sql_run(db, stamp, err),
				err);
		if (!ok)
			error_prepend(err, "Migration %d failed. ", (int)version + 1);
		free(stamp);
	}
	return ok;
}
