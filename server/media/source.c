#include "server/media/source.h"

#include <libavutil/imgutils.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "server/media/exif.h"
#include "server/media/flipbook.h"

#define IO_BUFFER_SIZE 65536
/* Browsers slow down an animation that asks for next to no delay. */
#define HASTY_MAX_MS 10
#define HASTY_MEANS_MS 100
#define STILL_MAX_MB 256 /* a still is read whole */

static int read_bytes(void *opaque, uint8_t *buffer, int size)
{
	struct source *source = opaque;
	ssize_t got = pread(source->fd, buffer, size, source->position);

	if (got <= 0)
		return got == 0 ? AVERROR_EOF : AVERROR(errno);
	source->position += got;
	return got;
}

/* FFmpeg turns relative seeks into absolute ones before they come here. */
static int64_t seek_bytes(void *opaque, int64_t offset, int whence)
{
	struct source *source = opaque;

	if (whence == AVSEEK_SIZE)
		return source->size;
	if (whence != SEEK_SET || offset < 0)
		return AVERROR(EINVAL);
	source->position = offset;
	return offset;
}

static int refuse_to_open(AVFormatContext *demuxer, AVIOContext **io, const char *url, int flags,
	AVDictionary **options)
{
	return AVERROR(EPERM);
}

static bool identify(struct source *source, struct error *err)
{
	source->format = format_detect(source->fd, err);
	if (!source->format)
		return false;
	if (source->format->class == FORMAT_STILL && source->size > STILL_MAX_MB << 20)
		return error_set(err, ERROR_TOO_LARGE,
			"The picture is larger than %d MB. Scale it down.", STILL_MAX_MB);
	return true;
}

static bool open_book(struct source *source, struct error *err)
{
	void *mapped = mmap(NULL, source->size, PROT_READ, MAP_PRIVATE, source->fd, 0);

	if (mapped == MAP_FAILED)
		return error_set(err, ERROR_SYSTEM, "The file cannot be read: %m.");
	source->mapped = mapped;
	source->time_base = (AVRational){ 1, 1000 };
	format_damaged(source->format, err); /* unless the flipbook knows better */
	source->book = source->format->flipbook->open((struct bytes){ mapped, source->size }, err);
	return source->book != NULL;
}

static bool open_demuxer(struct source *source, struct error *err)
{
	const AVInputFormat *input = av_find_input_format(source->format->demuxer);

	/* Given no format, FFmpeg would guess among all that it has. */
	if (!input)
		return error_set(err, ERROR_UNSUPPORTED,
			"The server's FFmpeg was built without %s. Use another format.",
			source->format->label);
	source->io = av_checked(avio_alloc_context(av_checked(av_malloc(IO_BUFFER_SIZE)),
		IO_BUFFER_SIZE, 0, source, read_bytes, NULL, seek_bytes));
	source->demuxer = av_checked(avformat_alloc_context());
	source->demuxer->pb = source->io;
	source->demuxer->io_open = refuse_to_open;
	if (source->format->class == FORMAT_STILL)
		source->demuxer->flags |= AVFMT_FLAG_NOPARSE | AVFMT_FLAG_NOFILLIN; /* one packet */

	AVDictionary *options = NULL;

	av_dict_set_int(&options, "default_fps", 1000 / HASTY_MEANS_MS, 0); /* APNG's delay of 0 */

	int result = avformat_open_input(&source->demuxer, "", input, &options);

	av_dict_free(&options);
	return result >= 0 || format_damaged(source->format, err);
}

static bool choose_stream(struct source *source, struct error *err)
{
	bool has_audio = false;

	for (unsigned i = 0; i < source->demuxer->nb_streams; i++) {
		AVStream *stream = source->demuxer->streams[i];
		enum AVMediaType type = stream->codecpar->codec_type;
		bool is_cover_art = stream->disposition & AV_DISPOSITION_ATTACHED_PIC;

		has_audio |= type == AVMEDIA_TYPE_AUDIO;
		if (type == AVMEDIA_TYPE_VIDEO && !is_cover_art && !source->stream)
			source->stream = stream;
		else
			stream->discard = AVDISCARD_ALL;
	}
	if (!source->stream && has_audio)
		return error_set(err, ERROR_UNSUPPORTED,
			"The file seems to be audio only. " FORMATS_ACCEPTED);
	if (!source->stream)
		return format_damaged(source->format, err);

	enum AVCodecID codec = source->stream->codecpar->codec_id;

	if (!format_allows_codec(codec) || !avcodec_find_decoder(codec))
		return error_set(err, ERROR_UNSUPPORTED,
			"The codec of this %s file (%s) cannot be played. Convert it to H.264, "
			"HEVC, VP8, VP9 or AV1.",
			source->format->label, avcodec_get_name(codec));
	source->time_base = source->stream->time_base;
	if (source->format->class != FORMAT_CONTAINER &&
		(codec == AV_CODEC_ID_PNG || codec == AV_CODEC_ID_APNG))
		source->orientation = exif_orientation_of_png(source->fd);
	return true;
}

struct source *source_open(int fd, struct error *err)
{
	struct source *source = xcalloc(1, sizeof *source);

	av_log_set_level(AV_LOG_QUIET);
	source->fd = fd;
	source->size = lseek(fd, 0, SEEK_END);
	if (identify(source, err) &&
		(source->format->flipbook
				? open_book(source, err)
				: open_demuxer(source, err) && choose_stream(source, err)))
		return source;
	source_close(source);
	return NULL;
}

void source_close(struct source *source)
{
	if (!source)
		return;
	avformat_close_input(&source->demuxer);
	if (source->io)
		av_freep(&source->io->buffer);
	avio_context_free(&source->io);
	if (source->book)
		source->format->flipbook->close(source->book);
	if (source->mapped)
		munmap(source->mapped, source->size);
	free(source);
}

bool source_read(struct source *source, AVPacket *packet)
{
	do {
		av_packet_unref(packet);
		if (av_read_frame(source->demuxer, packet) < 0)
			return false;
	} while (packet->stream_index != source->stream->index || packet->size == 0);
	return true;
}

bool source_flip(struct source *source, AVFrame *frame)
{
	struct leaf leaf;

	if (!source->format->flipbook->next(source->book, &leaf))
		return false;
	av_frame_unref(frame);
	frame->format = AV_PIX_FMT_RGBA;
	frame->width = leaf.width;
	frame->height = leaf.height;
	av_frame_get_buffer(frame, 0);
	av_image_copy_plane(av_checked(frame->data[0]), frame->linesize[0], leaf.pixels,
		leaf.width * 4, leaf.width * 4, leaf.height);
	exif_apply(leaf.orientation, frame);
	frame->best_effort_timestamp = source->elapsed_ms;
	FRAME_DURATION(frame) = leaf.delay_ms > HASTY_MAX_MS ? leaf.delay_ms : HASTY_MEANS_MS;
	source->elapsed_ms += FRAME_DURATION(frame);
	return true;
}

/* FFmpeg 6.1 moved it from the stream to the codec's parameters. */
struct bytes source_display_matrix(const struct source *source)
{
	struct bytes matrix = { 0 };

#if LIBAVFORMAT_VERSION_INT < AV_VERSION_INT(60, 16, 100)
	matrix.data =
		av_stream_get_side_data(source->stream, AV_PKT_DATA_DISPLAYMATRIX, &matrix.size);
#else
	const AVCodecParameters *codec = source->stream->codecpar;
	const AVPacketSideData *side = av_packet_side_data_get(
		codec->coded_side_data, codec->nb_coded_side_data, AV_PKT_DATA_DISPLAYMATRIX);

	if (side)
		matrix = (struct bytes){ side->data, side->size };
#endif
	return matrix;
}

bool source_is_cut_short(const struct source *source)
{
	if (source->book)
		return false;

	int count = avformat_index_get_entries_count(source->stream);
	const AVIndexEntry *last = avformat_index_get_entry(source->stream, count - 1);

	return last && last->pos > source->size - last->size;
}
