/* A temporary directory for each test program, removed at exit. */
#pragma once

#include "proto/base/util.h"

/* A path in it. The string lasts until scratch_clear(). */
const char *scratch_path(const char *format, ...) PRINTF_LIKE(1, 2);
/* Writes a file there and returns its path. */
const char *scratch_file(const char *name, const void *data, size_t size);
void scratch_clear(void);
