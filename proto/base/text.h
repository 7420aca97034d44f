/* UTF-8, and the rules for names. */
#pragma once

#include "proto/base/error.h"

#define NAME_MAX_CHARS 100
#define NAME_SIZE (4 * NAME_MAX_CHARS + 1)

/* Decodes one character and steps past it. At a bad byte: -1, and steps one byte. */
int32_t text_next(const char **text);
bool text_is_valid(const char *text);
/* In code points. */
size_t text_length(const char *text);
/* Replaces each byte that is not UTF-8 with '?'. */
void text_mend(char *text);
/* C0 and C1 controls, and the line and paragraph separators. */
bool text_is_control(int32_t code_point);
/* Reads a whole decimal number with nothing around it. */
bool text_to_int(const char *text, int64_t *value);

/* A name may be in any script, but must survive as one segment of a URL. */
bool name_check(const char *name, struct error *err);
