/* Turns HDR video, which phones record by default, into the sRGB of a canvas. */
#pragma once

#include <libavutil/frame.h>

#include "proto/base/util.h"

struct tone;

/* NULL if the transfer function is neither HLG nor PQ. The caller frees it. */
struct tone *tone_create(enum AVColorTransferCharacteristic transfer);
/* In place, on RGB24 or RGBA pixels with BT.2020 primaries. */
void tone_map(const struct tone *tone, AVFrame *frame);
