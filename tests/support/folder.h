/* What a directory holds, for tests of what is left on the disk. */
#pragma once

#include <jansson.h>

#include "server/store/digest.h"

/* Returns `digest`. */
char *digest_of(struct bytes bytes, char digest[DIGEST_SIZE]);
/* A new object: the digest of each file, by its name. A directory within is an object too. */
json_t *folder_digests(const char *path);
size_t folder_count(const char *path);
/* Runs a line of sh in the scratch directory, and fails the test unless it succeeds. */
void scratch_run(const char *line);
