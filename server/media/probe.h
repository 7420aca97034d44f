/* Finds out what an upload is, and whether it can be played. */
#pragma once

#include <jansson.h>

#include "proto/base/error.h"

/*
 * A new object with the type, format, width, height and, if it moves, duration_ms of a media
 * resource. A jailed child decodes the first frame and reads the whole file. On failure: NULL, with
 * an error that does not name the path.
 */
json_t *media_probe(const char *path, struct error *err);
