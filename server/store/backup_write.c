#include "server/store/backup.h"

#include <archive.h>
#include <archive_entry.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "proto/os/clock.h"
#include "proto/os/file.h"
#include "server/store/database.h"
#include "server/time/instant.h"

#define PIECE_SIZE 65536

struct part {
	char name[sizeof BACKUP_FILES + DIGEST_SIZE];
	char digest[DIGEST_SIZE];
	int64_t size;
	const uint8_t *data;
	const struct resource *owner; /* of a file on the disk, which has no `data` */
};

struct packer {
	const char *files_directory;
	int64_t at_us;
	sqlite3 *db; /* owns the image */
	char *manifest, *server_key, *join_key, *sums;
	LIST_OF(struct part) parts;

	struct archive *tar;
	FILE *out;
	size_t next;    /* the part being written */
	int64_t offset; /* in it */
	int fd;
	struct digester digester;
};

static struct part *add_part(struct packer *packer, int64_t size)
{
	packer->parts.at = xrealloc(packer->parts.at, packer->parts.count + 1, sizeof(struct part));
	packer->parts.at[packer->parts.count] = (struct part){ .size = size };
	return &packer->parts.at[packer->parts.count++];
}

static void add_bytes(struct packer *packer, const char *name, const void *data, size_t size)
{
	struct part *part = add_part(packer, (int64_t)size);
	struct digester digester;

	part->data = data;
	snprintf(part->name, sizeof part->name, "%s", name);
	digester_start(&digester);
	digester_add(&digester, (struct bytes){ data, size });
	digester_finish(&digester, part->digest);
}

static char *add_text(struct packer *packer, const char *name, char *text)
{
	add_bytes(packer, name, text, strlen(text));
	return text;
}

static bool blame(const struct resource *owner, const char *fault, struct error *err)
{
	return error_set(err, ERROR_CONFLICT,
		"The file of %s \"%s\" is %s. Upload it again or delete it, then back up.",
		kinds[owner->kind]->noun, owner->name, fault);
}

static bool add_files(struct packer *packer, const struct show *show, struct error *err)
{
	json_t *files = files_of(show), *place;
	const char *digest;
	bool ok = true;

	json_object_foreach(files, digest, place) {
		const struct resource *owner = files_owner(show, place);
		char *path = xasprintf("%s/%s", packer->files_directory, digest);
		struct stat status = { 0 };

		ok = ok && (stat(path, &status) == 0 || blame(owner, "missing", err));
		free(path);

		struct part *part = add_part(packer, status.st_size);

		part->owner = owner;
		snprintf(part->name, sizeof part->name, BACKUP_FILES "%s", digest);
		snprintf(part->digest, sizeof part->digest, "%s", digest);
	}
	json_decref(files);
	return ok;
}

static char *manifest_text(int64_t at_us)
{
	json_t *manifest = json_pack("{si ss so}", "format", BACKUP_FORMAT, "software",
		LAMPWALL_VERSION, "created", instant_json(at_us));
	char *text = json_dumps(manifest, JSON_INDENT(2));

	json_decref(manifest);
	return text;
}

/* As sha256sum writes them. */
static char *sums_text(const struct packer *packer)
{
	size_t line_size = DIGEST_SIZE + sizeof packer->parts.at->name + 2;
	char *text = xcalloc(packer->parts.count, line_size), *end = text;

	for (size_t i = 0; i < packer->parts.count; i++)
		end += snprintf(end, line_size, "%s  %s\n", packer->parts.at[i].digest,
			packer->parts.at[i].name);
	return text;
}

static la_ssize_t pass_on(struct archive *tar, void *context, const void *data, size_t size)
{
	const struct packer *packer = context;

	return packer->out && fwrite(data, 1, size, packer->out) == size ? (la_ssize_t)size : -1;
}

struct packer *packer_create(
	const struct backup_contents *contents, const char *files_directory, struct error *err)
{
	struct packer *packer = xcalloc(1, sizeof *packer);

	packer->files_directory = files_directory;
	packer->at_us = contents->at_us;
	packer->fd = -1;
	packer->db = database_from_image(contents->image, contents->image_size, err);
	/* A backup that no server would take back is worse than an error now. */
	if (!packer->db || !database_check(packer->db, err)) {
		packer_destroy(packer);
		return NULL;
	}
	packer->manifest = add_text(packer, BACKUP_MANIFEST, manifest_text(contents->at_us));
	add_bytes(packer, DATABASE_NAME, contents->image, contents->image_size);
	packer->server_key = add_text(packer, "server.key", key_pair_text(&contents->keys.link));
	packer->join_key = add_text(packer, "join.key", join_key_text(&contents->keys.join));
	if (!add_files(packer, contents->show, err)) {
		packer_destroy(packer);
		return NULL;
	}
	packer->sums = add_text(packer, BACKUP_SUMS, sums_text(packer));

	packer->tar = archive_write_new();
	archive_write_set_format_ustar(packer->tar);
	archive_write_set_bytes_per_block(packer->tar, 0);
	archive_write_open(packer->tar, packer, NULL, pass_on, NULL);
	return packer;
}

void packer_destroy(struct packer *packer)
{
	if (!packer)
		return;
	archive_write_free(packer->tar);
	if (packer->fd >= 0)
		close(packer->fd);
	sqlite3_close(packer->db);
	free(packer->manifest);
	free(packer->server_key);
	free(packer->join_key);
	free(packer->sums);
	free(packer->parts.at);
	free(packer);
}

/* Each part has a header and is padded to whole blocks. Two empty blocks end the file. */
int64_t packer_size(const struct packer *packer)
{
	int64_t blocks = 2;

	for (size_t i = 0; i < packer->parts.count; i++)
		blocks += 1 + (packer->parts.at[i].size + TAR_BLOCK - 1) / TAR_BLOCK;
	return blocks * TAR_BLOCK;
}

static bool check_tar(const struct packer *packer, bool ok, struct error *err)
{
	return ok ||
		error_set(err, ERROR_SYSTEM, "Cannot write the archive: %s.",
			archive_error_string(packer->tar));
}

static bool start_part(struct packer *packer, const struct part *part, struct error *err)
{
	struct archive_entry *entry = archive_entry_new();

	archive_entry_set_pathname(entry, part->name);
	archive_entry_set_mode(entry, AE_IFREG | 0600);
	archive_entry_set_size(entry, part->size);
	archive_entry_set_mtime(entry, packer->at_us / US_PER_S, 0);

	bool ok = check_tar(packer, archive_write_header(packer->tar, entry) == ARCHIVE_OK, err);

	archive_entry_free(entry);
	if (ok && part->owner) {
		char *path = xasprintf("%s/%s", packer->files_directory, part->digest);

		packer->fd = open(path, O_RDONLY | O_CLOEXEC);
		ok = packer->fd >= 0 || file_error(err, "read", path);
		digester_start(&packer->digester);
		free(path);
	}
	return ok;
}

static bool copy_piece(struct packer *packer, const struct part *part, struct error *err)
{
	uint8_t buffer[PIECE_SIZE];
	struct bytes piece = { buffer, MIN(part->size - packer->offset, PIECE_SIZE) };

	if (!part->owner)
		piece.data = part->data + packer->offset;
	else if (read(packer->fd, buffer, piece.size) == (ssize_t)piece.size)
		digester_add(&packer->digester, piece);
	else
		return blame(part->owner, "unreadable", err);
	packer->offset += (int64_t)piece.size;
	return check_tar(packer, archive_write_data(packer->tar, piece.data, piece.size) >= 0, err);
}

static bool finish_part(struct packer *packer, const struct part *part, struct error *err)
{
	char digest[DIGEST_SIZE];

	if (part->owner) {
		close(packer->fd);
		packer->fd = -1;
		if (strcmp(digester_finish(&packer->digester, digest), part->digest) != 0)
			return blame(part->owner, "damaged", err);
	}
	packer->offset = 0;
	return ++packer->next < packer->parts.count ||
		check_tar(packer, archive_write_close(packer->tar) == ARCHIVE_OK, err);
}

bool packer_write(struct packer *packer, FILE *out, struct error *err)
{
	if (packer->next == packer->parts.count)
		return error_set(err, ERROR_SYSTEM, "The archive has ended.");

	const struct part *part = &packer->parts.at[packer->next];

	packer->out = out;

	bool ok = (packer->offset > 0 || start_part(packer, part, err)) &&
		copy_piece(packer, part, err) &&
		(packer->offset < part->size || finish_part(packer, part, err));

	packer->out = NULL;
	return ok;
}
