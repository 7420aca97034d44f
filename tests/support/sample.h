/* Pictures and clips made on the spot, since the samples in other packages come and go. */
#pragma once

#include "proto/base/util.h"

/* An input for ffmpeg: a pan across a detailed, grainy picture, as 280 frames of 720p in 14 s. */
#define FOOTAGE \
	"-f lavfi -i mandelbrot=s=1920x1080:r=20:start_scale=0.6:maxiter=64,trim=end_frame=1," \
	"format=yuv444p,hue=s=0.3,gblur=sigma=4,noise=alls=6,loop=279:1,crop=1280:720:2*n:n"

/* Runs the ffmpeg command on arguments split at spaces, and returns the path of its output. */
const char *sample_make(const char *name, const char *format, ...) PRINTF_LIKE(2, 3);
/* Runs Python that saves a file as `out`, with Pillow's Image at hand. Returns its path. */
const char *sample_pillow(const char *format, ...) PRINTF_LIKE(1, 2);
/* FOOTAGE as a camera would save it: H.264 with B-frames and sound. Returns its path. */
const char *sample_footage(void);
