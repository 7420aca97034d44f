#include "server/media/scaler.h"

#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>
#include <stdlib.h>
#include <string.h>

#include "proto/pixel/interleave.h"
#include "server/media/format.h"
#include "server/media/layout.h"
#include "server/media/tone.h"

/* Each LED is seen on its own, so each gets its own colour, properly rounded. */
#define SWS_QUALITY (SWS_AREA | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT | SWS_FULL_CHR_H_INP)
#define SWS_UNITY (1 << 16)
#define HD_WIDTH 1280
#define HD_HEIGHT 720

/* All that libswscale is set up for. A stream may change any of it between frames. */
struct conversion {
	struct size from, to;
	int from_format, to_format;
	int by_planes; /* libswscale writes planes, and interleave() makes them to_format */
	int matrix, full_range, transfer;
};

struct scaler {
	struct size canvas;
	enum media_fit fit;
	struct conversion conversion;
	struct SwsContext *sws;
	struct tone *tone; /* NULL unless the frames are HDR */
	AVFrame *cropped, *planes, *converted;
};

struct scaler *scaler_create(int canvas_width, int canvas_height, enum media_fit fit)
{
	struct scaler *scaler = xcalloc(1, sizeof *scaler);

	scaler->canvas = (struct size){ canvas_width, canvas_height };
	scaler->fit = fit;
	scaler->cropped = av_checked(av_frame_alloc());
	scaler->planes = av_checked(av_frame_alloc());
	scaler->converted = av_checked(av_frame_alloc());
	return scaler;
}

void scaler_destroy(struct scaler *scaler)
{
	sws_freeContext(scaler->sws);
	free(scaler->tone);
	av_frame_free(&scaler->cropped);
	av_frame_free(&scaler->planes);
	av_frame_free(&scaler->converted);
	free(scaler);
}

/* Where a file does not say, players take HD for BT.709 and the rest for BT.601. */
static int matrix_of(const AVFrame *frame)
{
	if (frame->colorspace != AVCOL_SPC_UNSPECIFIED)
		return frame->colorspace;
	return frame->width >= HD_WIDTH || frame->height >= HD_HEIGHT ? SWS_CS_ITU709
								      : SWS_CS_ITU601;
}

/*
 * libswscale is fast, but goes through YUV, ignores alpha and blurs a zoom. So it scales only
 * photographic frames and those too large for an image, and image_scale() gets the rest.
 */
static struct conversion plan_conversion(const AVFrame *frame, const struct layout *layout)
{
	const AVPixFmtDescriptor *pixels = av_pix_fmt_desc_get(frame->format);
	struct size from = { frame->width - 2 * layout->margin.width,
		frame->height - 2 * layout->margin.height };
	struct size to = layout->scaled;
	bool has_alpha = pixels->flags & AV_PIX_FMT_FLAG_ALPHA;
	bool is_yuv = !(pixels->flags & AV_PIX_FMT_FLAG_RGB) && pixels->nb_components >= 3;
	bool is_zoom = to.width % from.width == 0 && to.height % from.height == 0;
	bool exact = (!is_yuv || has_alpha || is_zoom) && image_size_ok(from.width, from.height);

	return (struct conversion){
		.from = from,
		.to = exact ? from : to,
		.from_format = frame->format,
		.to_format = has_alpha ? AV_PIX_FMT_RGBA : AV_PIX_FMT_RGB24,
		.by_planes = is_yuv && !has_alpha,
		.matrix = matrix_of(frame),
		.full_range = frame->color_range == AVCOL_RANGE_JPEG,
		.transfer = frame->color_trc,
	};
}

static bool allocate(AVFrame *frame, struct size size, int format)
{
	av_frame_unref(frame);
	frame->width = size.width;
	frame->height = size.height;
	frame->format = format;
	return av_frame_get_buffer(frame, 0) >= 0;
}

static bool set_up(struct scaler *scaler, struct conversion wanted)
{
	if (scaler->sws && memcmp(&scaler->conversion, &wanted, sizeof wanted) == 0)
		return true;
	scaler->conversion = wanted;
	free(scaler->tone);
	scaler->tone = tone_create(wanted.transfer);
	sws_freeContext(scaler->sws);
	scaler->sws = sws_getContext(wanted.from.width, wanted.from.height, wanted.from_format,
		wanted.to.width, wanted.to.height,
		wanted.by_planes ? AV_PIX_FMT_GBRP : wanted.to_format, SWS_QUALITY, NULL, NULL,
		NULL);
	if (!scaler->sws)
		return false;

	const int *matrix = sws_getCoefficients(wanted.matrix);

	sws_setColorspaceDetails(
		scaler->sws, matrix, wanted.full_range, matrix, true, 0, SWS_UNITY, SWS_UNITY);
	return allocate(scaler->converted, wanted.to, wanted.to_format) &&
		(!wanted.by_planes || allocate(scaler->planes, wanted.to, AV_PIX_FMT_GBRP));
}

/* At our quality libswscale has vector code only for planes, so this way takes half the time. */
static void interleave(AVFrame *rgb, const AVFrame *planes)
{
	interleaver *run = interleave_best()->run;

	for (ptrdiff_t y = 0; y < rgb->height; y++) {
		const uint8_t *green = planes->data[0] + y * planes->linesize[0];
		const uint8_t *blue = planes->data[1] + y * planes->linesize[1];
		const uint8_t *red = planes->data[2] + y * planes->linesize[2];

		run(rgb->data[0] + y * rgb->linesize[0], red, green, blue, rgb->width);
	}
}

static bool convert(struct scaler *scaler, const AVFrame *frame, const struct layout *layout)
{
	AVFrame *in = scaler->cropped;

	if (!set_up(scaler, plan_conversion(frame, layout)) || av_frame_ref(in, frame) < 0)
		return false;
	in->crop_left = in->crop_right = layout->margin.width;
	in->crop_top = in->crop_bottom = layout->margin.height;

	AVFrame *out = scaler->conversion.by_planes ? scaler->planes : scaler->converted;
	bool ok = av_frame_apply_cropping(in, AV_FRAME_CROP_UNALIGNED) >= 0 &&
		sws_scale(scaler->sws, (const uint8_t *const *)in->data, in->linesize, 0,
			in->height, out->data, out->linesize) > 0;

	av_frame_unref(in);
	if (ok && out == scaler->planes)
		interleave(scaler->converted, out);
	if (ok && scaler->tone)
		tone_map(scaler->tone, scaler->converted);
	return ok;
}

/* Multiplies by alpha, so that hidden colours cannot bleed into an average. True if opaque. */
static bool split_alpha(const AVFrame *rgba, struct image *color, struct image *alpha)
{
	uint8_t all = 255;

	for (int y = 0; y < rgba->height; y++) {
		const uint8_t *in = rgba->data[0] + (size_t)y * rgba->linesize[0];
		uint8_t *color_out = image_at(color, 0, y), *alpha_out = image_at(alpha, 0, y);

		for (int x = 0; x < rgba->width; x++, in += 4) {
			all &= in[3];
			for (int c = 0; c < 3; c++) {
				*color_out++ = (in[c] * in[3] + 127) / 255;
				*alpha_out++ = in[3];
			}
		}
	}
	return all == 255;
}

static bool is_upright(struct orientation orientation)
{
	return !orientation.swap && !orientation.mirror_x && !orientation.mirror_y;
}

static struct image *upright_copy(const struct image *from, struct orientation orientation)
{
	if (is_upright(orientation))
		return image_clone(from);

	struct image *to = orientation.swap ? image_create(from->height, from->width)
					    : image_create(from->width, from->height);

	for (int y = 0; y < to->height; y++) {
		for (int x = 0; x < to->width; x++) {
			int u = orientation.mirror_x ? to->width - 1 - x : x;
			int v = orientation.mirror_y ? to->height - 1 - y : y;

			memcpy(image_at(to, x, y),
				orientation.swap ? image_at(from, v, u) : image_at(from, u, v), 3);
		}
	}
	return to;
}

static bool has_size(const struct image *image, struct size size)
{
	return image->width == size.width && image->height == size.height;
}

static bool is_laid_out(const struct image *image, const struct layout *layout)
{
	return has_size(image, layout->scaled) && has_size(image, layout->shown) &&
		is_upright(layout->orientation);
}

/* The steps of the layout that libswscale has left. */
static struct image *lay_out(const struct image *image, const struct layout *layout)
{
	struct size size = layout->scaled, shown = layout->shown;
	struct image *scaled = NULL;

	if (!has_size(image, size)) {
		scaled = image_create(size.width, size.height);
		image_scale(scaled, image);
		image = scaled;
	}

	struct image middle = image_view(image,
		(struct rect){ (size.width - shown.width) / 2, (size.height - shown.height) / 2,
			shown.width, shown.height });
	struct image *result = upright_copy(&middle, layout->orientation);

	image_destroy(scaled);
	return result;
}

static struct clip_frame *clip_frame_from_rgba(const AVFrame *rgba, const struct layout *layout)
{
	struct image *color = image_create(rgba->width, rgba->height);
	struct image *alpha = image_create(rgba->width, rgba->height);
	bool opaque = split_alpha(rgba, color, alpha);
	struct clip_frame *scaled =
		clip_frame_create(lay_out(color, layout), opaque ? NULL : lay_out(alpha, layout));

	image_destroy(color);
	image_destroy(alpha);
	return scaled;
}

struct clip_frame *scaler_run(struct scaler *scaler, const AVFrame *frame, struct error *err)
{
	struct layout layout = layout_plan(frame, scaler->canvas, scaler->fit);
	const AVFrame *out = scaler->converted;

	if (!convert(scaler, frame, &layout)) {
		error_format(err, ERROR_UNSUPPORTED,
			"The file's %d×%d pixels (%s) cannot be converted. Save it as 8-bit RGB "
			"or YUV.",
			frame->width, frame->height, av_get_pix_fmt_name(frame->format));
		return NULL;
	}
	if (out->format == AV_PIX_FMT_RGBA)
		return clip_frame_from_rgba(out, &layout);

	struct image rgb = { out->width, out->height, out->linesize[0], out->data[0] };

	/* Most video needs nothing more, so its frame is only a view. */
	return clip_frame_create(
		is_laid_out(&rgb, &layout) ? xmemdup(&rgb, sizeof rgb) : lay_out(&rgb, &layout),
		NULL);
}
