#include "server/media/layout.h"

#include <libavutil/pixdesc.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define PIXEL_ASPECT_MAX 16.0

/* The matrix takes (x, y) to (m[0] x + m[3] y, m[1] x + m[4] y). It carries EXIF's too. */
static struct orientation orientation_of(const AVFrame *frame)
{
	const AVFrameSideData *side = av_frame_get_side_data(frame, AV_FRAME_DATA_DISPLAYMATRIX);
	int32_t m[9];

	if (!side || side->size < sizeof m)
		return (struct orientation){ 0 };
	memcpy(m, side->data, sizeof m);
	if (llabs(m[1]) > llabs(m[0]))
		return (struct orientation){
			.swap = true, .mirror_x = m[3] < 0, .mirror_y = m[1] < 0
		};
	return (struct orientation){ .mirror_x = m[0] < 0, .mirror_y = m[4] < 0 };
}

static struct size turned(struct size size, struct orientation orientation)
{
	return orientation.swap ? (struct size){ size.height, size.width } : size;
}

static int whole_pixels(double length)
{
	return MAX(lround(length), 1);
}

static double pixel_aspect(const AVFrame *frame)
{
	AVRational aspect = frame->sample_aspect_ratio;

	if (aspect.num <= 0 || aspect.den <= 0)
		return 1;
	return CLAMP(av_q2d(aspect), 1 / PIXEL_ASPECT_MAX, PIXEL_ASPECT_MAX);
}

struct size layout_natural_size(const AVFrame *frame)
{
	struct size size = { whole_pixels(frame->width * pixel_aspect(frame)), frame->height };

	return turned(size, orientation_of(frame));
}

/* Whole samples of colour, which may be 1 << chroma_shift pixels long. */
static int unseen_margin(int length, double seen, int chroma_shift)
{
	return (int)MAX((length - seen) / 2, 0) >> chroma_shift << chroma_shift;
}

static void plan_cover(struct layout *layout, const AVFrame *frame, double zoom)
{
	const AVPixFmtDescriptor *pixels = av_pix_fmt_desc_get(frame->format);
	double zoom_x = zoom * pixel_aspect(frame);
	struct size canvas = layout->shown;

	/* FFmpeg cannot crop pictures of less than a byte a pixel. */
	if (!(pixels->flags & AV_PIX_FMT_FLAG_BITSTREAM))
		layout->margin = (struct size){
			unseen_margin(frame->width, canvas.width / zoom_x, pixels->log2_chroma_w),
			unseen_margin(frame->height, canvas.height / zoom, pixels->log2_chroma_h),
		};

	int64_t width = llround((frame->width - 2 * layout->margin.width) * zoom_x);
	int64_t height = llround((frame->height - 2 * layout->margin.height) * zoom);

	width = MAX(width, canvas.width);
	height = MAX(height, canvas.height);
	if (image_size_ok(width, height)) /* otherwise the last sliver is squeezed in, not cut */
		layout->scaled = (struct size){ width, height };
}

struct layout layout_plan(const AVFrame *frame, struct size canvas, enum media_fit fit)
{
	struct layout layout = { .orientation = orientation_of(frame) };

	layout.scaled = layout.shown = turned(canvas, layout.orientation);

	double width = frame->width * pixel_aspect(frame), height = frame->height;
	double across = layout.shown.width / width, down = layout.shown.height / height;

	if (fit == FIT_COVER)
		plan_cover(&layout, frame, MAX(across, down));
	if (fit == FIT_CONTAIN)
		layout.scaled = layout.shown =
			(struct size){ whole_pixels(width * MIN(across, down)),
				whole_pixels(height * MIN(across, down)) };
	return layout;
}
