/* An entry's name is only ever compared. Files are stored under the digest of what was read. */
#include "server/store/backup.h"

#include <archive.h>
#include <archive_entry.h>
#include <stdlib.h>
#include <string.h>

#include "server/store/database.h"
#include "server/store/migrate.h"
#include "server/store/sql.h"
#include "server/store/store.h"

#define PIECE_SIZE 65536
#define AGAIN " Download the backup again, or use another."

enum member {
	MEMBER_MANIFEST,
	MEMBER_DATABASE,
	MEMBER_SERVER_KEY,
	MEMBER_JOIN_KEY,
	MEMBER_SUMS,
	MEMBER_COUNT, /* also stands for an uploaded file */
};

/* These are read into memory. */
static const struct {
	const char *name;
	int64_t limit;
} members[] = {
	[MEMBER_MANIFEST] = { BACKUP_MANIFEST, 65536 },
	[MEMBER_DATABASE] = { DATABASE_NAME, BACKUP_DATABASE_MAX },
	[MEMBER_SERVER_KEY] = { "server.key", 4096 },
	[MEMBER_JOIN_KEY] = { "join.key", 4096 },
	[MEMBER_SUMS] = { BACKUP_SUMS, 64 << 20 },
	[MEMBER_COUNT] = { BACKUP_FILES, INT64_C(4) << 30 },
};

struct content {
	uint8_t *data; /* from sqlite3_malloc(), so that SQLite can take the database */
	size_t size, room;
};

struct unpacking {
	struct archive *tar;
	const char *files_directory;
	struct backup *backup;
	struct content contents[MEMBER_COUNT];
	json_t *digests; /* of the entries read so far, by name */
	struct error *err;
};

static bool refuse_stranger(struct error *err)
{
	return error_set(err, ERROR_UNSUPPORTED,
		"The file is not a Lampwall backup. Send the .tar file that GET /api/v1/backup "
		"gave, whole and not compressed.");
}

static bool refuse_short(struct error *err)
{
	return error_set(err, ERROR_INVALID, "The backup is cut short." AGAIN);
}

static bool refuse_altered(const char *name, const char *fault, struct error *err)
{
	return error_set(err, ERROR_INVALID, "The backup is damaged or altered: %.80s %s." AGAIN,
		name, fault);
}

static bool refuse_newer(struct error *err)
{
	return error_set(err, ERROR_UNSUPPORTED,
		"The backup is from a newer release. Upgrade lampwall-server, then restore it.");
}

static bool refuse_tar(const struct unpacking *unpacking)
{
	const char *cause = archive_error_string(unpacking->tar);

	return cause && strcasestr(cause, "truncated")
		? refuse_short(unpacking->err)
		: refuse_altered("a header", "cannot be read", unpacking->err);
}

static bool append(struct content *content, struct bytes piece, struct error *err)
{
	if (content->size + piece.size > content->room) {
		size_t room = content->size + content->size / 4 + piece.size;
		uint8_t *data = sqlite3_realloc64(content->data, room);

		if (!data)
			return error_set(err, ERROR_TOO_LARGE,
				"The backup's database does not fit in this machine's memory.");
		content->data = data;
		content->room = room;
	}
	memcpy(content->data + content->size, piece.data, piece.size);
	content->size += piece.size;
	return true;
}

static struct upload *add_upload(struct unpacking *unpacking)
{
	struct backup *backup = unpacking->backup;
	struct upload *upload = upload_create(unpacking->files_directory, unpacking->err);

	backup->uploads.at = xrealloc(backup->uploads.at, backup->uploads.count + 1, sizeof upload);
	return backup->uploads.at[backup->uploads.count++] = upload;
}

static bool read_data(struct unpacking *unpacking, enum member member, char digest[DIGEST_SIZE])
{
	struct error *err = unpacking->err;
	bool stored = member == MEMBER_COUNT && unpacking->files_directory;
	struct upload *upload = stored ? add_upload(unpacking) : NULL;
	bool ok = upload || !stored;
	struct digester digester;
	uint8_t buffer[PIECE_SIZE];

	digester_start(&digester);
	for (la_ssize_t size;
		ok && (size = archive_read_data(unpacking->tar, buffer, sizeof buffer));) {
		struct bytes piece = { buffer, size };

		if (size < 0)
			return refuse_tar(unpacking);
		if (upload)
			ok = upload_write(upload, piece, err);
		else
			digester_add(&digester, piece);
		if (member != MEMBER_COUNT)
			ok = append(&unpacking->contents[member], piece, err);
	}
	if (!ok || (upload && !upload_finish(upload, err)))
		return false;
	if (upload)
		memcpy(digest, upload_digest(upload), DIGEST_SIZE);
	else
		digester_finish(&digester, digest);
	return true;
}

/* It comes first, so that a later format is known for what it is. */
static bool read_manifest(struct unpacking *unpacking)
{
	const struct content *text = &unpacking->contents[MEMBER_MANIFEST];
	json_t *manifest = json_loadb((const char *)text->data, text->size, 0, NULL);
	json_int_t format = json_integer_value(json_object_get(manifest, "format"));

	unpacking->backup->manifest = manifest;
	if (format > BACKUP_FORMAT)
		return refuse_newer(unpacking->err);
	return (format > 0 && json_is_string(json_object_get(manifest, "created")) &&
		       json_is_string(json_object_get(manifest, "software"))) ||
		refuse_altered(BACKUP_MANIFEST, "cannot be read", unpacking->err);
}

static bool is_file_name(const char *name)
{
	return strncmp(name, BACKUP_FILES, strlen(BACKUP_FILES)) == 0 &&
		digest_is_valid(name + strlen(BACKUP_FILES));
}

/* Directories and "./" are what tar adds when someone unpacks a backup and packs it again. */
static bool read_entry(struct unpacking *unpacking, struct archive_entry *entry)
{
	const char *path = archive_entry_pathname(entry);
	const char *name = !path ? "" : path + (strncmp(path, "./", 2) == 0 ? 2 : 0);
	struct error *err = unpacking->err;
	enum member member = 0;
	char digest[DIGEST_SIZE];

	if (archive_entry_filetype(entry) == AE_IFDIR)
		return true;
	while (member < MEMBER_COUNT && strcmp(name, members[member].name) != 0)
		member++;
	if (member == MEMBER_COUNT && !is_file_name(name))
		return json_object_size(unpacking->digests) == 0
			? refuse_stranger(err)
			: refuse_altered(name, "does not belong in it", err);
	if (archive_entry_filetype(entry) != AE_IFREG || archive_entry_sparse_count(entry) > 0)
		return refuse_altered(name, "is not a plain file", err);
	if (json_object_get(unpacking->digests, name))
		return refuse_altered(name, "is in it twice", err);
	if (archive_entry_size(entry) > members[member].limit)
		return error_set(err, ERROR_TOO_LARGE,
			"%s in the backup is over its limit of %d KiB.", name,
			(int)(members[member].limit >> 10));
	if (!read_data(unpacking, member, digest))
		return false;
	if (member == MEMBER_COUNT && strcmp(digest, name + strlen(BACKUP_FILES)) != 0)
		return refuse_altered(name, "does not match its checksum", err);
	json_object_set_new(unpacking->digests, name, json_string(digest));
	return member != MEMBER_MANIFEST || read_manifest(unpacking);
}

static bool read_entries(struct unpacking *unpacking)
{
	struct archive *tar = unpacking->tar;
	struct archive_entry *entry;
	int result;

	while ((result = archive_read_next_header(tar, &entry)) == ARCHIVE_OK)
		if (!read_entry(unpacking, entry))
			return false;
	if (json_object_size(unpacking->digests) == 0)
		return refuse_stranger(unpacking->err);
	if (result != ARCHIVE_EOF)
		return refuse_tar(unpacking);
	/* libarchive forgives a file that stops between entries, without its two empty blocks. */
	if (archive_filter_bytes(tar, 0) - archive_read_header_position(tar) < 2 * TAR_BLOCK)
		return refuse_short(unpacking->err);
	for (int i = 0; i < MEMBER_COUNT; i++)
		if (unpacking->contents[i].size == 0)
			return refuse_altered(members[i].name, "is missing", unpacking->err);
	return true;
}

static bool check_sums(struct unpacking *unpacking)
{
	const struct content *sums = &unpacking->contents[MEMBER_SUMS];
	char *text = xasprintf("%.*s", (int)sums->size, (const char *)sums->data), *rest = text;
	json_t *unlisted = json_copy(unpacking->digests);
	bool ok = true;

	json_object_del(unlisted, BACKUP_SUMS);
	while (ok && rest && *rest) {
		char *name = strsep(&rest, "\n");
		const char *listed = strsep(&name, " ");

		if (!name || *name++ != ' ') {
			ok = refuse_altered(BACKUP_SUMS, "cannot be read", unpacking->err);
			break;
		}

		const char *digest = json_string_value(json_object_get(unlisted, name));

		ok = (digest && strcmp(digest, listed) == 0) ||
			refuse_altered(name, digest ? "does not match its checksum" : "is missing",
				unpacking->err);
		json_object_del(unlisted, name);
	}
	if (ok && json_object_size(unlisted) > 0)
		ok = refuse_altered(json_object_iter_key(json_object_iter(unlisted)),
			"has no checksum", unpacking->err);
	json_decref(unlisted);
	free(text);
	return ok;
}

static struct bytes bytes_of(const struct unpacking *unpacking, enum member member)
{
	return (struct bytes){ unpacking->contents[member].data, unpacking->contents[member].size };
}

static bool read_keys(struct unpacking *unpacking)
{
	struct keys *keys = &unpacking->backup->keys;

	return (key_pair_parse(&keys->link, bytes_of(unpacking, MEMBER_SERVER_KEY)) &&
		       join_key_parse(&keys->join, bytes_of(unpacking, MEMBER_JOIN_KEY)) &&
		       memcmp(keys->join.server_key, keys->link.public_key, KEY_SIZE) == 0) ||
		refuse_altered("join.key", "does not go with server.key", unpacking->err);
}

static bool read_database(struct unpacking *unpacking)
{
	struct backup *backup = unpacking->backup;
	struct content *image = &unpacking->contents[MEMBER_DATABASE];
	struct error *err = unpacking->err;
	int64_t schema = 0;

	backup->db = database_from_image(image->data, image->size, err);
	image->data = NULL;
	if (backup->db && sql_number(backup->db, "PRAGMA user_version", &schema, err)) {
		if (schema > migrate_count(migrations))
			return refuse_newer(err);
		if (schema < 1 || !migrate_check(backup->db, migrations, err))
			return refuse_altered(DATABASE_NAME, "is not Lampwall's", err);
		if (database_check(backup->db, err) && migrate(backup->db, migrations, err))
			backup->show = store_read_show(backup->db, err);
	}
	backup->schema = (int)schema;
	return backup->show ||
		error_set(err, ERROR_INVALID, "The backup's database cannot be used. %s",
			err->message);
}

/* The show must have all its files. Any others are dropped. */
static bool match_files(struct unpacking *unpacking)
{
	struct backup *backup = unpacking->backup;
	json_t *files = files_of(backup->show), *place;
	const char *digest;
	bool ok = true;

	json_object_foreach(files, digest, place) {
		const struct resource *owner = files_owner(backup->show, place);
		char *name = xasprintf(BACKUP_FILES "%s", digest);

		if (ok && !json_object_get(unpacking->digests, name))
			ok = error_set(unpacking->err, ERROR_INVALID,
				"The backup lacks the file of %s \"%s\"." AGAIN,
				kinds[owner->kind]->noun, owner->name);
		free(name);
	}
	for (size_t i = backup->uploads.count; i-- > 0;) {
		if (json_object_get(files, upload_digest(backup->uploads.at[i])))
			continue;
		upload_destroy(backup->uploads.at[i]);
		backup->uploads.at[i] = backup->uploads.at[--backup->uploads.count];
	}
	json_decref(files);
	return ok;
}

static struct archive *create_reader(void)
{
	struct archive *tar = archive_read_new();

	archive_read_support_format_tar(tar);
	return tar;
}

static struct backup *unpack(
	struct archive *tar, int opened, const char *files_directory, struct error *err)
{
	struct backup *backup = xcalloc(1, sizeof *backup);
	struct unpacking unpacking = { tar, files_directory, backup, .digests = json_object(),
		err };
	bool ok = (opened == ARCHIVE_OK || refuse_stranger(err)) && read_entries(&unpacking) &&
		check_sums(&unpacking) && read_keys(&unpacking) && read_database(&unpacking) &&
		match_files(&unpacking);

	for (int i = 0; i < MEMBER_COUNT; i++)
		sqlite3_free(unpacking.contents[i].data);
	json_decref(unpacking.digests);
	archive_read_free(tar);
	if (ok)
		return backup;
	backup_destroy(backup);
	return NULL;
}

struct backup *backup_read_bytes(struct bytes bytes, const char *files_directory, struct error *err)
{
	struct archive *tar = create_reader();

	return unpack(
		tar, archive_read_open_memory(tar, bytes.data, bytes.size), files_directory, err);
}

struct backup *backup_read_fd(int fd, const char *files_directory, struct error *err)
{
	struct archive *tar = create_reader();

	return unpack(tar, archive_read_open_fd(tar, fd, PIECE_SIZE), files_directory, err);
}

void backup_destroy(struct backup *backup)
{
	if (!backup)
		return;
	for (size_t i = 0; i < backup->uploads.count; i++)
		upload_destroy(backup->uploads.at[i]);
	free(backup->uploads.at);
	show_destroy(backup->show);
	sqlite3_close(backup->db);
	json_decref(backup->manifest);
	free(backup);
}
