/* Calls made over a bare socket, for tests that stop halfway through one. */
#pragma once

#include "tests/system/client.h"

/* Sends the headers of an admin's call under /api/v1, and the first `sent` bytes of its body. */
int wire_begin(const char *method, const char *path, struct bytes body, size_t sent);
/* Reads the rest and closes. The status is 0 if none came. `body` may be NULL; free its data. */
int wire_end(int wire, struct bytes *body);
