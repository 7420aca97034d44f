#include "proto/os/file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const struct {
	int number;
	enum error_code code;
	const char *remedy;
} causes[] = {
	{ ENOENT, ERROR_NOT_FOUND, " Check the path." },
	{ ENOTDIR, ERROR_SYSTEM, " Part of the path is a file; choose another." },
	{ EISDIR, ERROR_SYSTEM, " Name a file." },
	{ EACCES, ERROR_SYSTEM, " Give this user access, or choose another path." },
	{ ENOSPC, ERROR_STORAGE, " Free some space." },
	{ EDQUOT, ERROR_STORAGE, " Free some space." },
	{ EROFS, ERROR_STORAGE, " Mount the disk for writing." },
};

bool file_error(struct error *err, const char *verb, const char *path)
{
	int number = errno;

	for (size_t i = 0; i < ARRAY_LEN(causes); i++)
		if (causes[i].number == number)
			return error_set(err, causes[i].code, "Cannot %s %s: %s.%s", verb, path,
				strerror(number), causes[i].remedy);
	return error_set(err, ERROR_SYSTEM, "Cannot %s %s: %s.", verb, path, strerror(number));
}

char *file_read(const char *path, size_t limit, size_t *size, struct error *err)
{
	FILE *file = fopen(path, "rbe");

	if (!file) {
		file_error(err, "read", path);
		return NULL;
	}

	char *data = xcalloc(limit + 1, 1);
	bool ok = true;

	*size = fread(data, 1, limit + 1, file);
	if (ferror(file))
		ok = file_error(err, "read", path);
	else if (*size > limit)
		ok = error_set(err, ERROR_TOO_LARGE,
			"%s is larger than %zu bytes. Check that it is the right file.", path,
			limit);
	fclose(file);
	if (!ok) {
		free(data);
		return NULL;
	}
	return xrealloc(data, *size + 1, 1);
}

bool file_write_all(int fd, const void *data, size_t size)
{
	for (const char *next = data; size > 0;) {
		ssize_t written = write(fd, next, size);

		if (written < 0 && errno == EINTR)
			continue;
		if (written < 0)
			return false;
		next += written;
		size -= written;
	}
	return true;
}

static bool sync_parent(const char *path)
{
	char *copy = xstrdup(path);
	int fd = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	bool ok = fd >= 0 && fsync(fd) == 0;

	if (fd >= 0)
		close(fd);
	free(copy);
	return ok;
}

bool file_rename_durably(const char *from, const char *to)
{
	return rename(from, to) == 0 && sync_parent(to);
}

bool file_write(const char *path, const void *data, size_t size, struct error *err)
{
	char *temporary = xasprintf("%s.new", path);
	int fd = open(temporary, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0600);
	bool ok = fd >= 0 && file_write_all(fd, data, size) && fsync(fd) == 0 &&
		file_rename_durably(temporary, path);

	if (!ok) {
		file_error(err, "write", path);
		unlink(temporary);
	}
	if (fd >= 0)
		close(fd);
	free(temporary);
	return ok;
}

bool file_make_directory(const char *path, struct error *err)
{
	struct stat status;

	if (stat(path, &status) == 0)
		return S_ISDIR(status.st_mode) ||
			error_set(err, ERROR_INVALID, "%s is a file. Name a directory.", path);
	if (errno != ENOENT || !*path)
		return file_error(err, "use the directory", path);

	char *copy = xstrdup(path);
	bool ok = file_make_directory(dirname(copy), err);

	free(copy);
	if (ok && mkdir(path, 0700) != 0 && errno != EEXIST)
		return file_error(err, "make the directory", path);
	return ok && (sync_parent(path) || file_error(err, "save the directory", path));
}
