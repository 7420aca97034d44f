#include "server/store/files.h"

#include <dirent.h>
#include <fcntl.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/file.h"

#define UNFINISHED "upload-"

struct upload {
	const char *directory;
	char *path;
	int fd;
	bool kept;
	int64_t size;
	crypto_hash_sha256_state hash;
	char digest[2 * crypto_hash_sha256_BYTES + 1];
};

struct pruning {
	const char *directory;
	const struct show *keeper;
};

bool files_prepare(const char *directory, struct error *err)
{
	if (!file_make_directory(directory, err))
		return false;

	DIR *listing = opendir(directory);

	if (!listing)
		return file_error(err, "read", directory);
	for (struct dirent *entry; (entry = readdir(listing));)
		if (strncmp(entry->d_name, UNFINISHED, strlen(UNFINISHED)) == 0)
			unlinkat(dirfd(listing), entry->d_name, 0);
	closedir(listing);
	return true;
}

static bool keeps(const struct show *show, const char *file)
{
	for (int kind = 0; kind < KIND_COUNT; kind++) {
		for (size_t i = 0; i < show_count(show, kind); i++) {
			const struct resource *resource = show_at(show, kind, i);

			if (resource->file && strcmp(resource->file, file) == 0)
				return true;
		}
	}
	return false;
}

static bool prune_change(const struct resource *before, const struct resource *after, void *context)
{
	const struct pruning *pruning = context;

	if (before && before->file && !keeps(pruning->keeper, before->file)) {
		char *path = xasprintf("%s/%s", pruning->directory, before->file);

		unlink(path);
		free(path);
	}
	return true;
}

void files_prune(const char *directory, const struct show *from, const struct show *to)
{
	show_each_change(from, to, prune_change, &(struct pruning){ directory, to });
}

struct upload *upload_create(const char *directory, struct error *err)
{
	struct upload *upload = xcalloc(1, sizeof *upload);

	upload->directory = directory;
	upload->path = xasprintf("%s/" UNFINISHED "XXXXXX", directory);
	upload->fd = mkostemp(upload->path, O_CLOEXEC);
	crypto_hash_sha256_init(&upload->hash);
	if (upload->fd >= 0)
		return upload;
	file_error(err, "store", "the upload");
	upload_destroy(upload);
	return NULL;
}

void upload_destroy(struct upload *upload)
{
	if (!upload)
		return;
	if (upload->fd >= 0 && !upload->kept)
		unlink(upload->path);
	if (upload->fd >= 0)
		close(upload->fd);
	free(upload->path);
	free(upload);
}

bool upload_write(struct upload *upload, struct bytes bytes, struct error *err)
{
	upload->size += (int64_t)bytes.size;
	crypto_hash_sha256_update(&upload->hash, bytes.data, bytes.size);
	return file_write_all(upload->fd, bytes.data, bytes.size) ||
		file_error(err, "store", "the upload");
}

bool upload_finish(struct upload *upload, struct error *err)
{
	uint8_t digest[crypto_hash_sha256_BYTES];

	crypto_hash_sha256_final(&upload->hash, digest);
	sodium_bin2hex(upload->digest, sizeof upload->digest, digest, sizeof digest);
	return fsync(upload->fd) == 0 || file_error(err, "store", "the upload");
}

bool upload_keep(struct upload *upload, struct error *err)
{
	char *path = xasprintf("%s/%s", upload->directory, upload->digest);

	upload->kept =
		file_rename_durably(upload->path, path) || file_error(err, "store", "the upload");
	free(path);
	return upload->kept;
}

const char *upload_path(const struct upload *upload)
{
	return upload->path;
}

const char *upload_digest(const struct upload *upload)
{
	return upload->digest;
}

int64_t upload_size(const struct upload *upload)
{
	return upload->size;
}
