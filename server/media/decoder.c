#include "server/media/decoder.h"

#include <libavcodec/avcodec.h>
#include <libavutil/cpu.h>
#include <stdlib.h>

#include "proto/os/clock.h"
#include "server/media/demuxer.h"
#include "server/media/exif.h"

#define SEEK_WORTHWHILE_US US_PER_S /* anything nearer is reached by decoding on */
#define USUAL_FRAME_US (40 * US_PER_MS)
#define ONE_THREAD_PIXELS (1280 * 720)
#define THREADS_MAX 4
#define ERRORS_IN_A_ROW_MAX 100          /* from a codec that asks for no more input */
#define TIMESTAMP_MAX_US (INT64_MAX / 4) /* so that sums cannot overflow */

struct timed_frame {
	AVFrame *frame;
	int64_t at_us;
};

struct decoder {
	int fd;
	struct demuxer *demuxer;
	AVCodecContext *codec;
	AVPacket *packet;
	int64_t origin_us; /* the first frame's timestamp */
	bool has_sought;

	/* Only the next frame tells how long this one lasts. At the end, its at_us is INT64_MAX. */
	struct timed_frame current, next;
};

/* Refuses a picture here rather than through max_pixels, which would not tell us its size. */
static int get_buffer(AVCodecContext *codec, AVFrame *frame, int flags)
{
	struct error ignored;

	if (!format_check_size(codec->width, codec->height, &ignored))
		return AVERROR(ERANGE);
	return avcodec_default_get_buffer2(codec, frame, flags);
}

/* WebM keeps alpha beside each packet, where only libvpx looks. */
static const AVCodec *choose_codec(const AVStream *stream)
{
	enum AVCodecID id = stream->codecpar->codec_id;
	const AVCodec *vpx = NULL;

	if ((id == AV_CODEC_ID_VP8 || id == AV_CODEC_ID_VP9) &&
		av_dict_get(stream->metadata, "alpha_mode", NULL, 0))
		vpx = avcodec_find_decoder_by_name(id == AV_CODEC_ID_VP8 ? "libvpx" : "libvpx-vp9");
	return vpx ? vpx : avcodec_find_decoder(id);
}

static bool open_codec(struct decoder *decoder, struct error *err)
{
	const struct demuxer *demuxer = decoder->demuxer;
	const AVCodecParameters *parameters = demuxer->stream->codecpar;
	AVCodecContext *codec;

	if (!format_check_size(parameters->width, parameters->height, err))
		return false;
	codec = av_checked(avcodec_alloc_context3(choose_codec(demuxer->stream)));
	decoder->codec = codec;
	if (avcodec_parameters_to_context(codec, parameters) < 0)
		return format_damaged(demuxer->format, err);
	codec->pkt_timebase = demuxer->stream->time_base;
	/* Without this, a seek into an open group at the end of the file loses the last frames. */
	if (parameters->codec_id == AV_CODEC_ID_H264)
		codec->flags |= AV_CODEC_FLAG_OUTPUT_CORRUPT;
	if (demuxer->format->class == FORMAT_STILL) {
		codec->get_buffer2 = get_buffer;
		codec->err_recognition = AV_EF_EXPLODE; /* or half a JPEG passes for a whole one */
	} else {
		codec->max_pixels = MEDIA_MAX_PIXELS;
	}
	if (demuxer->format->class == FORMAT_CONTAINER &&
		codec->width * codec->height > ONE_THREAD_PIXELS)
		codec->thread_count = MIN(av_cpu_count(), THREADS_MAX);
	return avcodec_open2(codec, NULL, NULL) >= 0 || format_damaged(demuxer->format, err);
}

/* Containers say how to show a frame; a picture's stated density is ignored, as browsers do. */
static void add_stream_geometry(const struct demuxer *demuxer, AVFrame *frame)
{
	struct bytes matrix = demuxer_display_matrix(demuxer);

	frame->sample_aspect_ratio = demuxer->format->class == FORMAT_CONTAINER
		? av_guess_sample_aspect_ratio(demuxer->container, demuxer->stream, frame)
		: (AVRational){ 1, 1 };
	exif_apply(demuxer->orientation, frame);
	if (matrix.data && !av_frame_get_side_data(frame, AV_FRAME_DATA_DISPLAYMATRIX)) {
		AVFrameSideData *copy = av_checked(
			av_frame_new_side_data(frame, AV_FRAME_DATA_DISPLAYMATRIX, matrix.size));

		memcpy(copy->data, matrix.data, matrix.size);
	}
}

/* Steps over damaged packets, as players do. False at the end. */
static bool receive(struct decoder *decoder, AVFrame *frame)
{
	if (decoder->demuxer->animation)
		return demuxer_read_animation(decoder->demuxer, frame);
	for (int errors = 0; errors < ERRORS_IN_A_ROW_MAX;) {
		int result = avcodec_receive_frame(decoder->codec, frame);

		if (result >= 0) {
			add_stream_geometry(decoder->demuxer, frame);
			return true;
		}
		if (result == AVERROR_EOF)
			break;
		errors = result == AVERROR(EAGAIN) ? 0 : errors + 1;
		if (errors)
			continue;
		if (demuxer_read(decoder->demuxer, decoder->packet))
			avcodec_send_packet(decoder->codec, decoder->packet);
		else if (avcodec_send_packet(decoder->codec, NULL) == AVERROR_EOF)
			break;
	}
	return false;
}

/* After opening or seeking: passes over frames that lean on ones we never saw. */
static bool receive_first(struct decoder *decoder, AVFrame *frame)
{
	while (receive(decoder, frame))
		if (!(frame->flags & AV_FRAME_FLAG_CORRUPT))
			return true;
	return false;
}

/* Rounded down, so that a wall at the clip's own rate meets every frame. */
static int64_t to_us(const struct decoder *decoder, int64_t ticks)
{
	int64_t us =
		av_rescale_q_rnd(ticks, decoder->demuxer->time_base, AV_TIME_BASE_Q, AV_ROUND_DOWN);

	return CLAMP(us, -TIMESTAMP_MAX_US, TIMESTAMP_MAX_US);
}

static int64_t to_ticks(const struct decoder *decoder, int64_t offset_us)
{
	return av_rescale_q(
		decoder->origin_us + offset_us, AV_TIME_BASE_Q, decoder->demuxer->time_base);
}

static void read_next(struct decoder *decoder)
{
	const struct timed_frame *current = &decoder->current;
	struct timed_frame *next = &decoder->next;
	int64_t length_us = to_us(decoder, FRAME_DURATION(current->frame));

	if (decoder->demuxer->format->class == FORMAT_STILL || !receive(decoder, next->frame))
		next->at_us = INT64_MAX;
	else if (next->frame->best_effort_timestamp == AV_NOPTS_VALUE)
		next->at_us = current->at_us +
			(length_us > 0 ? MIN(length_us, US_PER_S) : USUAL_FRAME_US);
	else
		next->at_us = MAX(current->at_us,
			to_us(decoder, next->frame->best_effort_timestamp) - decoder->origin_us);
}

static void advance(struct decoder *decoder)
{
	struct timed_frame spent = decoder->current;

	decoder->current = decoder->next;
	decoder->next = spent;
	read_next(decoder);
}

/* Opening afresh is the one way back to the start that every format takes exactly. */
static bool restart(struct decoder *decoder, struct error *err)
{
	AVFrame *first = decoder->current.frame;

	avcodec_free_context(&decoder->codec);
	demuxer_close(decoder->demuxer);
	decoder->demuxer = demuxer_open(decoder->fd, err);
	if (!decoder->demuxer || (!decoder->demuxer->animation && !open_codec(decoder, err)))
		return false;
	if (!receive_first(decoder, first))
		return (!decoder->codec ||
			       format_check_size(
				       decoder->codec->width, decoder->codec->height, err)) &&
			format_damaged(decoder->demuxer->format, err);
	decoder->origin_us = first->best_effort_timestamp == AV_NOPTS_VALUE
		? 0
		: to_us(decoder, first->best_effort_timestamp);
	decoder->current.at_us = 0;
	decoder->has_sought = false;
	read_next(decoder);
	return format_check_size(first->width, first->height, err);
}

/* Makes a key frame near the offset current. False if that left us nowhere. */
static bool jump(struct decoder *decoder, int64_t offset_us)
{
	struct demuxer *demuxer = decoder->demuxer;
	AVFrame *frame = decoder->current.frame;

	decoder->has_sought = true;
	avcodec_flush_buffers(decoder->codec);
	if (av_seek_frame(demuxer->container, demuxer->stream->index, to_ticks(decoder, offset_us),
		    AVSEEK_FLAG_BACKWARD) < 0 ||
		!receive_first(decoder, frame) || frame->best_effort_timestamp == AV_NOPTS_VALUE)
		return false;
	decoder->current.at_us = to_us(decoder, frame->best_effort_timestamp) - decoder->origin_us;
	read_next(decoder);
	return true;
}

/* Gets to the offset or before it. Indexes are in decoding order, so a jump may land late. */
static bool seek(struct decoder *decoder, int64_t offset_us, struct error *err)
{
	if (decoder->demuxer->format->class == FORMAT_CONTAINER)
		for (int64_t early_us = 0; early_us < offset_us; early_us = 2 * early_us + US_PER_S)
			if (jump(decoder, offset_us - early_us) &&
				decoder->current.at_us <= offset_us)
				return true;
	return restart(decoder, err);
}

static bool should_seek(const struct decoder *decoder, int64_t offset_us)
{
	if (offset_us < decoder->current.at_us)
		return true;
	if (decoder->demuxer->format->class != FORMAT_CONTAINER ||
		offset_us - SEEK_WORTHWHILE_US < decoder->next.at_us)
		return false;
	if (!decoder->has_sought)
		return true; /* Matroska reads its index only when first asked to seek */

	const AVIndexEntry *key = avformat_index_get_entry_from_timestamp(
		decoder->demuxer->stream, to_ticks(decoder, offset_us), AVSEEK_FLAG_BACKWARD);

	return key && key->timestamp > to_ticks(decoder, decoder->next.at_us);
}

bool decoder_frame_at(
	struct decoder *decoder, int64_t offset_us, struct decoded *decoded, struct error *err)
{
	if (should_seek(decoder, offset_us) && !seek(decoder, offset_us, err))
		return false;
	while (decoder->next.at_us <= offset_us)
		advance(decoder);
	if (decoder->demuxer->io && decoder->demuxer->io->error < 0)
		return error_set(err, ERROR_SYSTEM, "The file cannot be read: %s.",
			av_err2str(decoder->demuxer->io->error));
	*decoded = (struct decoded){ decoder->current.frame, MAX(decoder->current.at_us, 0),
		decoder->next.at_us };
	return true;
}

struct decoder *decoder_open(int fd, struct error *err)
{
	struct decoder *decoder = xcalloc(1, sizeof *decoder);

	decoder->fd = fd;
	decoder->packet = av_checked(av_packet_alloc());
	decoder->current.frame = av_checked(av_frame_alloc());
	decoder->next.frame = av_checked(av_frame_alloc());
	if (restart(decoder, err))
		return decoder;
	decoder_close(decoder);
	return NULL;
}

void decoder_close(struct decoder *decoder)
{
	if (!decoder)
		return;
	av_frame_free(&decoder->current.frame);
	av_frame_free(&decoder->next.frame);
	av_packet_free(&decoder->packet);
	avcodec_free_context(&decoder->codec);
	demuxer_close(decoder->demuxer);
	free(decoder);
}
