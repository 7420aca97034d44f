#include "server/media/demuxer.h"

#include <libavutil/imgutils.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "server/media/animation_reader.h"
#include "server/media/exif.h"

#define IO_BUFFER_SIZE 65536
/* Browsers slow down an animation that asks for next to no delay. */
#define HASTY_MAX_MS 10
#define HASTY_MEANS_MS 100
#define STILL_MAX_MB 256 /* a still is read whole */

static int read_bytes(void *opaque, uint8_t *buffer, int size)
{
	struct demuxer *demuxer = opaque;
	ssize_t got = pread(demuxer->fd, buffer, size, demuxer->position);

	if (got <= 0)
		return got == 0 ? AVERROR_EOF : AVERROR(errno);
	demuxer->position += got;
	return got;
}

/* FFmpeg turns relative seeks into absolute ones before they come here. */
static int64_t seek_bytes(void *opaque, int64_t offset, int whence)
{
	struct demuxer *demuxer = opaque;

	if (whence == AVSEEK_SIZE)
		return demuxer->size;
	if (whence != SEEK_SET || offset < 0)
		return AVERROR(EINVAL);
	demuxer->position = offset;
	return offset;
}

static int refuse_to_open(AVFormatContext *container, AVIOContext **io, const char *url, int flags,
	AVDictionary **options)
{
	return AVERROR(EPERM);
}

static bool identify(struct demuxer *demuxer, struct error *err)
{
	demuxer->format = format_detect(demuxer->fd, err);
	if (!demuxer->format)
		return false;
	if (demuxer->format->class == FORMAT_STILL && demuxer->size > STILL_MAX_MB << 20)
		return error_set(err, ERROR_TOO_LARGE,
			"The picture is larger than %d MB. Scale it down.", STILL_MAX_MB);
	return true;
}

static bool open_book(struct demuxer *demuxer, struct error *err)
{
	void *mapped = mmap(NULL, demuxer->size, PROT_READ, MAP_PRIVATE, demuxer->fd, 0);

	if (mapped == MAP_FAILED)
		return error_set(err, ERROR_SYSTEM, "The file cannot be read: %m.");
	demuxer->mapped = mapped;
	demuxer->time_base = (AVRational){ 1, 1000 };
	format_damaged(demuxer->format, err); /* unless the animation reader knows better */
	demuxer->animation =
		demuxer->format->reader->open((struct bytes){ mapped, demuxer->size }, err);
	return demuxer->animation != NULL;
}

static bool open_demuxer(struct demuxer *demuxer, struct error *err)
{
	const AVInputFormat *input = av_find_input_format(demuxer->format->demuxer);

	/* Given no format, FFmpeg would guess among all that it has. */
	if (!input)
		return error_set(err, ERROR_UNSUPPORTED,
			"The server's FFmpeg was built without %s. Use another format.",
			demuxer->format->label);
	demuxer->io = av_checked(avio_alloc_context(av_checked(av_malloc(IO_BUFFER_SIZE)),
		IO_BUFFER_SIZE, 0, demuxer, read_bytes, NULL, seek_bytes));
	demuxer->container = av_checked(avformat_alloc_context());
	demuxer->container->pb = demuxer->io;
	demuxer->container->io_open = refuse_to_open;
	if (demuxer->format->class == FORMAT_STILL)
		demuxer->container->flags |=
			AVFMT_FLAG_NOPARSE | AVFMT_FLAG_NOFILLIN; /* one packet */

	AVDictionary *options = NULL;

	av_dict_set_int(&options, "default_fps", 1000 / HASTY_MEANS_MS, 0); /* APNG's delay of 0 */

	int result = avformat_open_input(&demuxer->container, "", input, &options);

	av_dict_free(&options);
	return result >= 0 || format_damaged(demuxer->format, err);
}

static bool choose_stream(struct demuxer *demuxer, struct error *err)
{
	bool has_audio = false;

	for (unsigned i = 0; i < demuxer->container->nb_streams; i++) {
		AVStream *stream = demuxer->container->streams[i];
		enum AVMediaType type = stream->codecpar->codec_type;
		bool is_cover_art = stream->disposition & AV_DISPOSITION_ATTACHED_PIC;

		has_audio |= type == AVMEDIA_TYPE_AUDIO;
		if (type == AVMEDIA_TYPE_VIDEO && !is_cover_art && !demuxer->stream)
			demuxer->stream = stream;
		else
			stream->discard = AVDISCARD_ALL;
	}
	if (!demuxer->stream && has_audio)
		return error_set(err, ERROR_UNSUPPORTED,
			"The file seems to be audio only. " FORMATS_ACCEPTED);
	if (!demuxer->stream)
		return format_damaged(demuxer->format, err);

	enum AVCodecID codec = demuxer->stream->codecpar->codec_id;

	if (!format_allows_codec(codec) || !avcodec_find_decoder(codec))
		return error_set(err, ERROR_UNSUPPORTED,
			"The codec of this %s file (%s) cannot be played. Convert it to H.264, "
			"HEVC, VP8, VP9 or AV1.",
			demuxer->format->label, avcodec_get_name(codec));
	demuxer->time_base = demuxer->stream->time_base;
	if (demuxer->format->class != FORMAT_CONTAINER &&
		(codec == AV_CODEC_ID_PNG || codec == AV_CODEC_ID_APNG))
		demuxer->orientation = exif_orientation_of_png(demuxer->fd);
	return true;
}

struct demuxer *demuxer_open(int fd, struct error *err)
{
	struct demuxer *demuxer = xcalloc(1, sizeof *demuxer);

	av_log_set_level(AV_LOG_QUIET);
	demuxer->fd = fd;
	demuxer->size = lseek(fd, 0, SEEK_END);
	if (identify(demuxer, err) &&
		(demuxer->format->reader
				? open_book(demuxer, err)
				: open_demuxer(demuxer, err) && choose_stream(demuxer, err)))
		return demuxer;
	demuxer_close(demuxer);
	return NULL;
}

void demuxer_close(struct demuxer *demuxer)
{
	if (!demuxer)
		return;
	avformat_close_input(&demuxer->container);
	if (demuxer->io)
		av_freep(&demuxer->io->buffer);
	avio_context_free(&demuxer->io);
	if (demuxer->animation)
		demuxer->format->reader->close(demuxer->animation);
	if (demuxer->mapped)
		munmap(demuxer->mapped, demuxer->size);
	free(demuxer);
}

bool demuxer_read(struct demuxer *demuxer, AVPacket *packet)
{
	do {
		av_packet_unref(packet);
		if (av_read_frame(demuxer->container, packet) < 0)
			return false;
	} while (packet->stream_index != demuxer->stream->index || packet->size == 0);
	return true;
}

bool demuxer_read_animation(struct demuxer *demuxer, AVFrame *frame)
{
	struct animation_frame picture;

	if (!demuxer->format->reader->next(demuxer->animation, &picture))
		return false;
	av_frame_unref(frame);
	frame->format = AV_PIX_FMT_RGBA;
	frame->width = picture.width;
	frame->height = picture.height;
	av_frame_get_buffer(frame, 0);
	av_image_copy_plane(av_checked(frame->data[0]), frame->linesize[0], picture.pixels,
		picture.width * 4, picture.width * 4, picture.height);
	exif_apply(picture.orientation, frame);
	frame->best_effort_timestamp = demuxer->elapsed_ms;
	FRAME_DURATION(frame) = picture.delay_ms > HASTY_MAX_MS ? picture.delay_ms : HASTY_MEANS_MS;
	demuxer->elapsed_ms += FRAME_DURATION(frame);
	return true;
}

/* FFmpeg 6.1 moved it from the stream to the codec's parameters. */
struct bytes demuxer_display_matrix(const struct demuxer *demuxer)
{
	struct bytes matrix = { 0 };

#if LIBAVFORMAT_VERSION_INT < AV_VERSION_INT(60, 16, 100)
	matrix.data =
		av_stream_get_side_data(demuxer->stream, AV_PKT_DATA_DISPLAYMATRIX, &matrix.size);
#else
	const AVCodecParameters *codec = demuxer->stream->codecpar;
	const AVPacketSideData *side = av_packet_side_data_get(
		codec->coded_side_data, codec->nb_coded_side_data, AV_PKT_DATA_DISPLAYMATRIX);

	if (side)
		matrix = (struct bytes){ side->data, side->size };
#endif
	return matrix;
}

bool demuxer_is_cut_short(const struct demuxer *demuxer)
{
	if (demuxer->animation)
		return false;

	int count = avformat_index_get_entries_count(demuxer->stream);
	const AVIndexEntry *last = avformat_index_get_entry(demuxer->stream, count - 1);

	return last && last->pos > demuxer->size - last->size;
}
