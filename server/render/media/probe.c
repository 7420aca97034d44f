#include "server/render/media/probe.h"

#include <limits.h>
#include <math.h>

#include "server/render/media/decoder.h"
#include "server/render/media/layout.h"
#include "server/render/media/scaler.h"
#include "server/render/media/source.h"

#define TRIAL_SIDE 64

struct findings {
	struct size size;
	bool moves;
	int duration_ms;
};

static bool try_scaling(const AVFrame *frame, struct error *err)
{
	struct scaler *scaler = scaler_create(TRIAL_SIDE, TRIAL_SIDE, FIT_CONTAIN);
	struct cel *cel = scaler_run(scaler, frame, err);
	bool ok = cel != NULL;

	cel_release(cel);
	scaler_destroy(scaler);
	return ok;
}

static bool try_first_frame(const char *path, struct findings *found, struct error *err)
{
	struct decoder *decoder = decoder_open(path, NULL, err);
	struct decoded first;
	bool ok = decoder && decoder_frame_at(decoder, 0, &first, err) &&
		try_scaling(first.frame, err);

	if (ok) {
		found->size = layout_natural_size(first.frame);
		found->moves = first.until_us != INT64_MAX;
	}
	decoder_close(decoder);
	return ok;
}

/* From the packets, since a header's duration may be absent, or be that of the sound. */
static double measure_seconds(struct source *source)
{
	AVPacket *packet = av_checked(av_packet_alloc());
	double first = INFINITY, last = -INFINITY, last_length = 0, count = 0;

	while (source_read(source, packet)) {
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
	return (last + last_length - first) * av_q2d(source->stream->time_base);
}

static bool examine(
	const char *path, struct source *source, struct findings *found, struct error *err)
{
	if (source_is_cut_short(source))
		return format_damaged(source->format, err);
	if (!try_first_frame(path, found, err))
		return false;
	if (!found->moves)
		return true;

	double duration_ms = round(measure_seconds(source) * 1000);

	if (duration_ms > INT_MAX)
		return error_set(err, ERROR_TOO_LARGE,
			"The video lasts %.0f days; the limit is 24. Shorten it.",
			duration_ms / 864e5);
	found->duration_ms = MAX(duration_ms, 1);
	return true;
}

json_t *media_probe(const char *path, struct error *err)
{
	struct source *source = source_open(path, err);
	struct findings found = { 0 };
	json_t *facts = NULL;

	if (source && examine(path, source, &found, err))
		facts = json_pack("{s:s, s:s, s:i, s:i, s:o*}", "type",
			found.moves ? "video" : "picture", "format", source->format->name, "width",
			found.size.width, "height", found.size.height, "duration_ms",
			found.moves ? json_integer(found.duration_ms) : NULL);
	source_close(source);
	return facts;
}
