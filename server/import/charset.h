/* Turns a text file, as an editor or a spreadsheet saved it, into UTF-8. */
#pragma once

#include "proto/base/error.h"

struct charset {
	char name[40]; /* in lower case: "utf-16le", "windows-874" */
	bool guessed;  /* neither the caller nor the bytes made it certain */
};

/*
 * The text, with no byte-order mark and with "\n" for every line end. The caller frees it.
 * `wanted` may be NULL; it replaces the guess, but not a byte-order mark. On failure: NULL.
 */
char *charset_decode(
	struct bytes file, const char *wanted, struct charset *used, struct error *err);
