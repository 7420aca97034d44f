/* Calls made over a bare socket, for tests that stop halfway through one. */
#pragma once

#include "tests/system/client.h"

/* Connects from an address within 127.0.0.0/8, and sends the text. */
int wire_open(const char *from, const char *text);
/* The head of an admin's call under /api/v1. Each of the further headers ends with CR LF. */
const char *wire_head(const char *method, const char *path, const char *headers);
/* Sends the headers of an admin's call under /api/v1, and the first `sent` bytes of its body. */
int wire_begin(const char *method, const char *path, struct bytes body, size_t sent);
/* Reads the rest and closes. The status is 0 if none came. `body` may be NULL; free its data. */
int wire_end(int wire, struct bytes *body);
