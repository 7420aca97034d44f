/* An error names the thing, its value and the remedy. */
#pragma once

#include "proto/base/util.h"

enum error_code {
	ERROR_NONE,
	ERROR_MALFORMED,    /* cannot be parsed at all */
	ERROR_INVALID,      /* parsed, but a value is wrong */
	ERROR_UNAUTHORIZED, /* no credentials, or wrong ones */
	ERROR_FORBIDDEN,    /* credentials that are not enough */
	ERROR_THROTTLED,    /* too many tries */
	ERROR_NOT_FOUND,
	ERROR_CONFLICT,    /* clashes with something that exists */
	ERROR_STALE,       /* it has changed since the caller read it */
	ERROR_TOO_LARGE,   /* past a documented limit */
	ERROR_UNSUPPORTED, /* a format that we do not read */
	ERROR_UNAVAILABLE, /* may work later */
	ERROR_STORAGE,     /* the disk is full or read-only */
	ERROR_SYSTEM,
};

struct error {
	enum error_code code; /* for programs */
	char message[512];    /* for people; always valid UTF-8 */
};

void error_format(struct error *err, enum error_code code, const char *format, ...)
	PRINTF_LIKE(3, 4);
void error_prepend(struct error *err, const char *format, ...) PRINTF_LIKE(2, 3);

static inline bool error_failed(void)
{
	return false;
}

/*
 * Both give false, so that a failing function can return them. They are macros so that static
 * analysis sees the false too.
 */
#define error_set(...) (error_format(__VA_ARGS__), error_failed())
#define error_prefix(...) (error_prepend(__VA_ARGS__), error_failed())
