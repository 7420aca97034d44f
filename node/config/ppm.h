/* Netpbm colour pictures, raw (P6) or plain (P3), of any depth. */
#pragma once

#include "proto/base/error.h"
#include "proto/pixel/image.h"

/* The caller owns the result. On failure: NULL, with err set. */
struct image *ppm_decode(struct bytes file, struct error *err);
struct image *ppm_read(const char *path, struct error *err);
