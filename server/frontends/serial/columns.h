/* Pictures as the serial-column board takes them: columns from the left, the top bit first. */
#pragma once

#include <jansson.h>

#include "proto/base/error.h"

/* A new array of a bitmap item's rows, or NULL. `lit` is the bit that lights a dot. */
json_t *columns_to_rows(struct bytes picture, int width, int height, int lit, struct error *err);
/* Decodes pairs of digits in place. Spaces and commas may part them. */
bool columns_from_hex(char *text, struct bytes *picture, struct error *err);
