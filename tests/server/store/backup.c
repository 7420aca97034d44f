#include "server/store/backup.h"

#include <stdlib.h>
#include <string.h>

#include "proto/os/file.h"
#include "server/store/migrate.h"
#include "server/store/sql.h"
#include "tests/support/folder.h"
#include "tests/support/scratch.h"
#include "tests/support/show.h"
#include "tests/support/test.h"

#define PICTURE "stands for a picture"
#define UNPACK "mkdir x; cd x; tar xf ../a.tar; "
#define REPACK "; tar cf ../a.tar ."
#define SUM_AGAIN "; rm SHA256SUMS; sha256sum *.* files/* >../sums; mv ../sums SHA256SUMS"

static struct error err;
static uint8_t *archive;
static size_t archive_size;

static struct backup_contents contents_of(
	const struct show *show, const char *const *steps, const char *sql)
{
	const struct resource *logo = show_at(show, KIND_MEDIA, 0);
	char *document = json_dumps(logo->document, 0);
	struct backup_contents contents = { .show = show };
	sqlite3_int64 size;
	sqlite3 *db;

	sqlite3_open(":memory:", &db);
	assert_ok(migrate(db, steps, &err) &&
			sql_finish(db,
				sql_prepare(db, &err, "INSERT INTO media VALUES ('logo', %Q)",
					document),
				&err) &&
			sql_run(db, sql, &err) &&
			key_pair_load(&contents.keys.link, scratch_path("key"), &err),
		&err);
	memcpy(contents.keys.join.server_key, contents.keys.link.public_key, KEY_SIZE);
	contents.image = sqlite3_serialize(db, "main", &size, 0);
	contents.image_size = size;
	sqlite3_close(db);
	free(document);
	return contents;
}

/* Makes `archive`, of a database that has one picture and has had `sql` run on it. */
static void pack(const char *const *steps, const char *sql)
{
	struct show *show = show_draft(NULL);
	char digest[DIGEST_SIZE];
	char *document = xasprintf("{'type': 'picture', 'format': 'png', 'width': 1, 'height': 1,"
				   " 'bytes': 20, 'sha256': '%s'}",
		digest_of((struct bytes)BYTES(PICTURE), digest));

	scratch_file(digest, PICTURE, strlen(PICTURE));
	show_add(show, KIND_MEDIA, "logo", document);

	struct backup_contents contents = contents_of(show, steps, sql);
	struct packer *packer = packer_create(&contents, scratch_path("."), &err);
	FILE *out = open_memstream((char **)&archive, &archive_size);

	assert_ok(packer && files_prepare(scratch_path("in"), &err), &err);
	while (ftell(out) < packer_size(packer))
		assert_ok(packer_write(packer, out, &err), &err);
	fclose(out);
	assert_int_equal(archive_size, packer_size(packer));
	packer_destroy(packer);
	show_destroy(show);
	free(document);
}

static void alter(const char *line)
{
	scratch_file("a.tar", archive, archive_size);
	free(archive);
	scratch_run(line);
	archive = (uint8_t *)file_read(scratch_path("a.tar"), 1 << 20, &archive_size, &err);
	assert_ok(archive, &err);
}

static struct backup *read_first(size_t size, const char *files_directory)
{
	return backup_read_bytes((struct bytes){ archive, size }, files_directory, &err);
}

static void check_whole(int64_t schema)
{
	struct backup *backup = read_first(archive_size, scratch_path("in"));

	assert_ok(backup, &err);
	assert_int_equal(backup->schema, schema);
	assert_int_equal(backup->uploads.count, 1);
	assert_string_equal(upload_digest(backup->uploads.at[0]),
		((const struct resource *)show_at(backup->show, KIND_MEDIA, 0))->file);
	assert_ok(sql_run(backup->db, "SELECT * FROM plays, changes", &err), &err);
	backup_destroy(backup);
}

static void an_older_schema_is_migrated(void **state)
{
	pack((const char *const[]){ migrations[0], NULL }, "");
	check_whole(1);
}

static void it_can_be_unpacked_and_packed_again(void **state)
{
	pack(migrations, "");
	alter(UNPACK "true" REPACK);
	check_whole(migrate_count(migrations));
}

static const struct refusal_row {
	const char *name, *sql, *line, *cause;
} refusals[] = {
	{ "empty", "", ": >a.tar", "not a Lampwall backup" },
	{ "zeros", "", "head -c 9000 /dev/zero >a.tar", "not a Lampwall backup" },
	{ "another tar", "", "echo hello >letter; tar cf a.tar letter", "not a Lampwall backup" },
	{ "a bare database", "", "tar xf a.tar lampwall.db; mv lampwall.db a.tar",
		"not a Lampwall" },
	{ "gzipped", "", "gzip a.tar; mv a.tar.gz a.tar", "not compressed" },
	{ "a newer schema", "PRAGMA user_version = 9999", "", "from a newer release" },
	{ "a newer format", "", UNPACK "echo '{\"format\": 2}' >backup.json" REPACK,
		"newer release" },
	{ "another program's", "PRAGMA application_id = 1", "", "lampwall.db is not Lampwall's" },
	{ "a bad document", "UPDATE media SET document = '[]'", "", "media \"logo\"" },
	{ "a missing table", "DROP TABLE walls", "", "no such table: walls" },
	{ "a view for a table", "DROP TABLE walls; CREATE VIEW walls AS SELECT * FROM media", "",
		"view \"walls\" prohibited" },
	{ "a path for a digest",
		"UPDATE media SET document ="
		" json_set(document, '$.sha256', printf('..%.59c%s', '/', 'key'))",
		"", "lacks the file of media \"logo\"" },
	{ "a path for a name", "", "tar rPf a.tar --transform 's,^,files/../../,' key",
		"files/../../key does not belong" },
	{ "a link", "", UNPACK "ln -sf ../key join.key" REPACK, "join.key is not a plain file" },
	{ "an entry twice", "", "tar xf a.tar join.key; tar rf a.tar join.key", "is in it twice" },
	{ "no database", "", UNPACK "rm lampwall.db" REPACK, "lampwall.db is missing" },
	{ "no file", "", UNPACK "rm files/*" REPACK, "is missing" },
	{ "a changed file", "", UNPACK "echo | tee -a files/*" SUM_AGAIN REPACK, "its checksum" },
	{ "a changed key", "", UNPACK "echo >>join.key" REPACK, "join.key does not match" },
	{ "an unlisted entry", "", UNPACK "sed -i /join/d SHA256SUMS" REPACK, "has no checksum" },
	{ "half a database", "", UNPACK "truncate -s 20000 lampwall.db" SUM_AGAIN REPACK,
		"database cannot be used" },
	{ "keys that differ", "", UNPACK "cp join.key server.key" SUM_AGAIN REPACK, "not go with" },
	{ "a huge key", "", UNPACK "head -c 5000 /dev/zero >>join.key" REPACK, "limit of 4 KiB" },
};

static void check_refusal(void **state)
{
	const struct refusal_row *row = *state;

	pack(migrations, row->sql);
	alter(row->line);
	assert_null(read_first(archive_size, scratch_path("in")));
	assert_contains(err.message, row->cause);
}

static void it_is_refused_wherever_it_is_cut(void **state)
{
	pack((const char *const[]){ migrations[0], NULL }, "");
	for (size_t block = 2 * TAR_BLOCK; block <= archive_size; block += TAR_BLOCK) {
		for (size_t size = block - TAR_BLOCK; size < block; size += TAR_BLOCK - 1) {
			assert_null(read_first(size, NULL));
			if (!strstr(err.message, "cut short"))
				fail_now("At %zu: %s", size, err.message);
		}
	}
}

static void a_changed_bit_is_refused_unless_it_is_in_padding(void **state)
{
	uint64_t seed = 5;
	int refused = 0;

	pack((const char *const[]){ migrations[0], NULL }, "");
	for (int i = 0; i < 400; i++) {
		size_t at = seeded_between(&seed, 0, (int)archive_size - 1);
		size_t block_end = at / TAR_BLOCK * TAR_BLOCK + TAR_BLOCK;
		bool zeros_follow = true;

		for (size_t j = at; j < block_end; j++)
			zeros_follow &= archive[j] == 0;
		archive[at] ^= 1 << i % 8;

		struct backup *backup = read_first(archive_size, NULL);

		archive[at] ^= 1 << i % 8;
		if (backup && !zeros_follow)
			fail_now("A change at %zu went unnoticed.", at);
		refused += !backup;
		backup_destroy(backup);
	}
	assert_true(refused > 360);
}

static int clear(void **state)
{
	size_t left = folder_count(scratch_path("in"));

	free(archive);
	archive = NULL;
	scratch_clear();
	return left == 0 ? 0 : -1;
}

int main(void)
{
	tests_set_teardown(clear);
	TEST(an_older_schema_is_migrated);
	TEST(it_can_be_unpacked_and_packed_again);
	TEST_ROWS(check_refusal, refusals);
	TEST(it_is_refused_wherever_it_is_cut);
	TEST(a_changed_bit_is_refused_unless_it_is_in_padding);
	return tests_run();
}
