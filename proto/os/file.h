/* Small files that must survive a power cut whole. All are for their owner only. */
#pragma once

#include "proto/base/error.h"

/* The caller frees the result, which ends in a NUL. ERROR_NOT_FOUND if there is no such file. */
char *file_read(const char *path, size_t limit, size_t *size, struct error *err);
/* Replaces the file in one step, and returns once that is on the disk. */
bool file_write(const char *path, const void *data, size_t size, struct error *err);
/* Makes a directory and any missing parents. */
bool file_make_directory(const char *path, struct error *err);

/* Writes all of it, or fails with errno set. */
bool file_write_all(int fd, const void *data, size_t size);
/* Renames a file whose bytes are already synced, then syncs the new name. Sets errno. */
bool file_rename_durably(const char *from, const char *to);
/* Sets "Cannot VERB PATH: cause. Remedy." from errno, and returns false. */
bool file_error(struct error *err, const char *verb, const char *path);
