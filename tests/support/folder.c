#include "tests/support/folder.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "proto/os/file.h"
#include "tests/support/child.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

char *digest_of(struct bytes bytes, char digest[DIGEST_SIZE])
{
	struct digester digester;

	digester_start(&digester);
	digester_add(&digester, bytes);
	return digester_finish(&digester, digest);
}

static json_t *digests_of(const char *path)
{
	char digest[DIGEST_SIZE];
	struct stat status;
	struct error err;
	size_t size;

	assert_int_equal(stat(path, &status), 0);
	if (S_ISDIR(status.st_mode))
		return folder_digests(path);

	char *data = file_read(path, status.st_size, &size, &err);

	assert_ok(data, &err);
	digest_of((struct bytes){ (uint8_t *)data, size }, digest);
	free(data);
	return json_string(digest);
}

static int is_not_dots(const struct dirent *entry)
{
	return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

/* Null stands for each digest unless they are wanted. */
static json_t *list(const char *path, bool with_digests)
{
	struct dirent **entries;
	int count = scandir(path, &entries, is_not_dots, alphasort);
	json_t *listing = json_object();

	if (count < 0)
		fail_now("Cannot list %s", path);
	for (int i = 0; i < count; i++) {
		char *inner = xasprintf("%s/%s", path, entries[i]->d_name);

		json_object_set_new(listing, entries[i]->d_name,
			with_digests ? digests_of(inner) : json_null());
		free(inner);
		free(entries[i]);
	}
	free(entries);
	return listing;
}

json_t *folder_digests(const char *path)
{
	return list(path, true);
}

size_t folder_count(const char *path)
{
	json_t *listing = list(path, false);
	size_t count = json_object_size(listing);

	json_decref(listing);
	return count;
}

void scratch_run(const char *line)
{
	static struct child shell;

	setenv("TEST_SHELL", "/bin/sh", 1);
	CHILD_START(&shell, "TEST_SHELL", "-ec", "cd \"$0\"; eval \"$1\"", scratch_path("."), line);
	if (child_finish(&shell, 0) != 0)
		fail_now("%s failed:\n%s", line, child_output(&shell));
}
