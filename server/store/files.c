#include "server/store/files.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/os/file.h"

#define UNFINISHED "upload-"

struct upload {
	const char *directory;
	char *path;
	int fd;      /* until it is finished */
	bool exists; /* at `path` */
	int64_t size;
	struct digester digester;
	char digest[DIGEST_SIZE];
};

struct pruning {
	const char *directory;
	const struct show *kept;
};

typedef bool name_test(const char *name, const void *context);

/* Counts the entries that pass a test, and removes them if asked. */
static size_t find(const char *directory, name_test *test, const void *context, bool remove)
{
	DIR *listing = opendir(directory);
	size_t count = 0;

	if (!listing)
		return 0;
	for (struct dirent *entry; (entry = readdir(listing));) {
		if (!test(entry->d_name, context))
			continue;
		count++;
		if (remove)
			unlinkat(dirfd(listing), entry->d_name, 0);
	}
	closedir(listing);
	return count;
}

static bool has_prefix(const char *name, const void *prefix)
{
	return strncmp(name, prefix, strlen(prefix)) == 0;
}

static bool is_stored_but_not_in(const char *name, const void *files)
{
	return digest_is_valid(name) && !json_object_get(files, name);
}

void files_remove_prefixed(const char *directory, const char *prefix)
{
	find(directory, has_prefix, prefix, true);
}

bool files_prepare(const char *directory, struct error *err)
{
	files_remove_prefixed(directory, UNFINISHED);
	return file_make_directory(directory, err);
}

size_t files_count(const char *directory)
{
	return find(directory, is_stored_but_not_in, NULL, false);
}

json_t *files_of(const struct show *show)
{
	json_t *files = json_object();

	for (int kind = 0; kind < KIND_COUNT; kind++) {
		for (size_t i = 0; i < show_count(show, kind); i++) {
			const struct resource *resource = show_at(show, kind, i);

			if (resource->file)
				json_object_set_new(
					files, resource->file, json_pack("[ii]", kind, (int)i));
		}
	}
	return files;
}

const struct resource *files_owner(const struct show *show, const json_t *place)
{
	return show_at(show, json_integer_value(json_array_get(place, 0)),
		json_integer_value(json_array_get(place, 1)));
}

void files_sweep(const char *directory, const struct show *show)
{
	json_t *files = files_of(show);

	find(directory, is_stored_but_not_in, files, true);
	json_decref(files);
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

	if (before && before->file && !keeps(pruning->kept, before->file)) {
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
	upload->exists = upload->fd >= 0;
	digester_start(&upload->digester);
	if (upload->exists)
		return upload;
	file_error(err, "store", "the upload");
	upload_destroy(upload);
	return NULL;
}

void upload_destroy(struct upload *upload)
{
	if (!upload)
		return;
	if (upload->exists)
		unlink(upload->path);
	if (upload->fd >= 0)
		close(upload->fd);
	free(upload->path);
	free(upload);
}

bool upload_write(struct upload *upload, struct bytes bytes, struct error *err)
{
	upload->size += (int64_t)bytes.size;
	digester_add(&upload->digester, bytes);
	return file_write_all(upload->fd, bytes.data, bytes.size) ||
		file_error(err, "store", "the upload");
}

bool upload_finish(struct upload *upload, struct error *err)
{
	bool ok = fsync(upload->fd) == 0 || file_error(err, "store", "the upload");

	digester_finish(&upload->digester, upload->digest);
	close(upload->fd);
	upload->fd = -1;
	return ok;
}

bool upload_keep(struct upload *upload, struct error *err)
{
	char *path = xasprintf("%s/%s", upload->directory, upload->digest);
	bool ok = file_rename_durably(upload->path, path) || file_error(err, "store", "the upload");

	upload->exists = !ok;
	free(path);
	return ok;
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
