/* JSON as people send it. */
#pragma once

#include <jansson.h>

#include "proto/base/error.h"

/* Reads UTF-8 with or without a byte-order mark, and the UTF-16 that Windows tools write. */
json_t *body_parse(struct bytes body, struct error *err);
