/* Backups. Nothing is written to the disk. */
#include <sodium.h>
#include <string.h>

#include "server/store/backup.h"
#include "server/store/migrate.h"
#include "server/store/sql.h"
#include "tests/fuzz/fuzz.h"

static bool restores(struct bytes archive)
{
	struct error err = { 0 };
	struct backup *backup = backup_read_bytes(archive, NULL, &err);
	bool ok = explained(backup, &err);

	backup_destroy(backup);
	return ok;
}

static void read_archive(struct bytes input)
{
	restores(input);
}

/* The caller frees it. Empty if the bytes cannot be opened as a database. */
static struct bytes pack(struct bytes database)
{
	struct show *show = show_draft(NULL);
	struct backup_contents contents = { .show = show, .image_size = database.size };
	struct bytes archive = { 0 };
	FILE *out = open_memstream((char **)&archive.data, &archive.size);
	struct error err;

	contents.image = memcpy(sqlite3_malloc64(database.size + 1), database.data, database.size);
	contents.keys.link.secret_key[0] = 1;
	crypto_scalarmult_base(contents.keys.link.public_key, contents.keys.link.secret_key);
	memcpy(contents.keys.join.server_key, contents.keys.link.public_key, KEY_SIZE);

	struct packer *packer = packer_create(&contents, "", &err);

	while (packer && ftell(out) < packer_size(packer))
		require(packer_write(packer, out, &err));
	fclose(out);
	packer_destroy(packer);
	show_destroy(show);
	return archive;
}

/* Checksums stop a changed archive early, so this gives a changed database true ones. */
static void read_database(struct bytes input)
{
	struct bytes archive = pack(input);

	restores(archive);
	free((void *)archive.data);
}

/* The caller frees it with sqlite3_free(). */
static struct bytes make_database(void)
{
	struct error err;
	sqlite3_int64 size;
	sqlite3 *db;

	sqlite3_open(":memory:", &db);
	require(sql_run(db, "PRAGMA page_size = 512", &err) && migrate(db, migrations, &err) &&
		sql_run(db,
			"INSERT INTO playlists VALUES ('day', "
			"'{\"items\": [{\"type\": \"text\", \"text\": \"Hi\"}]}')",
			&err));

	uint8_t *image = sqlite3_serialize(db, "main", &size, 0);

	sqlite3_close(db);
	return (struct bytes){ image, size };
}

static void sow_database(void)
{
	struct bytes database = make_database();

	sow(database);
	sqlite3_free((void *)database.data);
}

static void sow_archive(void)
{
	struct bytes database = make_database(), archive = pack(database);

	require(restores(archive));
	sow(archive);
	sqlite3_free((void *)database.data);
	free((void *)archive.data);
}

const struct subject subjects[] = {
	{ "archive", read_archive, .make_seeds = sow_archive },
	{ "database", read_database, .make_seeds = sow_database },
	{ 0 },
};
