/* EXIF orientation for PNG and WebP. FFmpeg reads it from JPEG alone. */
#pragma once

#include <libavutil/frame.h>

#include "proto/base/util.h"

/* From 1, upright, to 8. Whatever cannot be read is upright. */
int exif_orientation(struct bytes exif);
int exif_orientation_of_png(int fd);
/* Gives the frame the display matrix for an orientation. */
void exif_apply(int orientation, AVFrame *frame);
