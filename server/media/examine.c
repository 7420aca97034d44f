#include "server/media/examine.h"

#include <limits.h>
#include <math.h>

#include "server/media/decoder.h"
#include "server/media/demuxer.h"
#include "server/media/layout.h"
#include "server/media/scaler.h"

#define TRIAL_SIDE 64

static bool try_scaling(const AVFrame *frame, struct error *err)
{
	struct scaler *scaler = scaler_create(TRIAL_SIDE, TRIAL_SIDE, FIT_CONTAIN);
	struct clip_frame *scaled = scaler_run(scaler, frame, err);
	bool ok = scaled != NULL;

	clip_frame_release(scaled);
	scaler_destroy(scaler);
	return ok;
}

static bool try_first_frame(int fd, struct findings *found, bool *moves, struct error *err)
{
	struct decoder *decoder = decoder_open(fd, err);
	struct decoded first;
	bool ok = decoder && decoder_frame_at(decoder, 0, &first, err) &&
		try_scaling(first.frame, err);

	if (ok) {
		found->size = layout_natural_size(first.frame);
		*moves = first.until_us != INT64_MAX;
	}
	decoder_close(decoder);
	return ok;
}

/* From the packets, since a header's duration may be absent, or be that of the sound. */
static double measure_seconds(struct demuxer *demuxer)
{
	AVPacket *packet = av_checked(av_packet_alloc());
	double first = INFINITY, last = -INFINITY, last_length = 0, count = 0;

	while (demuxer_read(demuxer, packet)) {
		int64_t at = packet->pts != AV_NOPTS_VALUE ? packet->pts : packet->dts;

		if (at == AV_NOPTS_VALUE || packet->flags & AV_PKT_FLAG_DISCARD)
			continue;
		count++;
		first = fmin(first, at);
		if (at >= last) {
			last = at;
			last_length = packet->duration;
		}
	}
	av_packet_free(&packet);
	if (count < 2)
		return 0;
	if (last_length <= 0)
		last_length = (last - first) / (count - 1);
	return (last + last_length - first) * av_q2d(demuxer->stream->time_base);
}

static double measure_book_seconds(struct demuxer *demuxer)
{
	AVFrame *frame = av_checked(av_frame_alloc());

	while (demuxer_read_animation(demuxer, frame))
		continue;
	av_frame_free(&frame);
	return (double)demuxer->elapsed_ms / 1000;
}

static bool examine_demuxer(struct demuxer *demuxer, struct findings *found, struct error *err)
{
	bool moves;

	if (demuxer_is_cut_short(demuxer))
		return format_damaged(demuxer->format, err);
	if (!try_first_frame(demuxer->fd, found, &moves, err))
		return false;
	if (!moves)
		return true;

	double duration_ms = round(
		(demuxer->animation ? measure_book_seconds(demuxer) : measure_seconds(demuxer)) *
		1000);

	if (duration_ms > INT_MAX)
		return error_set(err, ERROR_TOO_LARGE,
			"The video lasts %.0f days; the limit is 24. Shorten it.",
			duration_ms / 864e5);
	found->duration_ms = MAX(duration_ms, 1);
	return true;
}

bool examine(int fd, struct findings *found, struct error *err)
{
	struct demuxer *demuxer = demuxer_open(fd, err);
	bool ok = demuxer && examine_demuxer(demuxer, found, err);

	demuxer_close(demuxer);
	return ok;
}
