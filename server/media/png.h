/* Images as PNG files, for the API's pictures. */
#pragma once

#include "proto/base/error.h"
#include "proto/pixel/image.h"

/* Eight-bit RGB, compressed for speed: dashboards ask many times a second. The caller frees. */
NEVER_NULL uint8_t *png_encode(const struct image *image, size_t *size);
/* What is transparent comes out black. The caller owns the image. On failure: NULL. */
struct image *png_decode(struct bytes data, struct error *err);
