/*
 * A backup is a tar file of a data directory: backup.json, lampwall.db, server.key, join.key,
 * files/DIGEST for each upload, and SHA256SUMS of them all.
 */
#pragma once

#include <sqlite3.h>
#include <stdio.h>

#include "server/store/files.h"
#include "server/store/keyring.h"

#define BACKUP_FORMAT 1
#define BACKUP_MANIFEST "backup.json"
#define BACKUP_SUMS "SHA256SUMS"
#define BACKUP_FILES "files/"
/* SQLite's own limit for a database in memory. */
#define BACKUP_DATABASE_MAX (1 << 30)
#define TAR_BLOCK INT64_C(512)

/* What a server held at one moment. */
struct backup_contents {
	int64_t at_us;
	uint8_t *image; /* of lampwall.db, from sqlite3_malloc() */
	size_t image_size;
	struct keys keys;
	const struct show *show;
};

/* Writes a backup a piece at a time, and needs no room on the disk. */
struct packer;

/* Takes the image. The show's files must stay until the packer is destroyed. */
struct packer *packer_create(
	const struct backup_contents *contents, const char *files_directory, struct error *err);
/* Accepts NULL. */
void packer_destroy(struct packer *packer);
/* Of the whole backup. */
int64_t packer_size(const struct packer *packer);
/* Writes the next piece, until packer_size() bytes are out. Fails on a file that has decayed. */
bool packer_write(struct packer *packer, FILE *out, struct error *err);

/* A backup that has been read, checked whole, and migrated to this release's schema. */
struct backup {
	json_t *manifest; /* "created" and "software" are text */
	int schema;       /* as it was written */
	sqlite3 *db;      /* in memory */
	struct show *show;
	struct keys keys;
	LIST_OF(struct upload *) uploads; /* the show's files: finished, but not kept */
};

/* The bytes may be anything. With a NULL directory, files are checked and nothing is written. */
struct backup *backup_read_bytes(
	struct bytes bytes, const char *files_directory, struct error *err);
struct backup *backup_read_fd(int fd, const char *files_directory, struct error *err);
/* Accepts NULL. */
void backup_destroy(struct backup *backup);
