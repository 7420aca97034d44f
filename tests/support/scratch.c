#include "tests/support/scratch.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

#include "proto/os/file.h"
#include "tests/support/test.h"

static char *directory;
static char **paths;
static size_t path_count;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
	return remove(path);
}

void scratch_clear(void)
{
	if (directory)
		nftw(directory, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
	free(directory);
	directory = NULL;
	while (path_count)
		free(paths[--path_count]);
}

__attribute__((destructor)) static void clear_at_exit(void)
{
	scratch_clear();
}

const char *scratch_path(const char *format, ...)
{
	const char *base = getenv("TMPDIR");
	char name[512];
	va_list args;

	if (!directory) {
		directory = xasprintf("%s/lampwall-test-XXXXXX", base ? base : "/tmp");
		assert_non_null(mkdtemp(directory));
	}
	va_start(args, format);
	vsnprintf(name, sizeof name, format, args);
	va_end(args);
	paths = xrealloc(paths, path_count + 1, sizeof *paths);
	paths[path_count] = xasprintf("%s/%s", directory, name);
	return paths[path_count++];
}

const char *scratch_file(const char *name, const void *data, size_t size)
{
	const char *path = scratch_path("%s", name);
	struct error err;

	assert_ok(file_write(path, data, size, &err), &err);
	return path;
}
