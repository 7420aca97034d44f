/* Turns FFmpeg's frames into a clip's: upright, fitted to the canvas, in RGB. */
#pragma once

#include <libavutil/frame.h>

#include "server/media/clip.h"

struct scaler;

NEVER_NULL struct scaler *scaler_create(int canvas_width, int canvas_height, enum media_fit fit);
void scaler_destroy(struct scaler *scaler);

/*
 * The caller holds the frame and sets its times. Its rows may be padded, and its pixels last only
 * until the scaler is next used. On failure: NULL, with err set.
 */
struct clip_frame *scaler_run(struct scaler *scaler, const AVFrame *frame, struct error *err);
