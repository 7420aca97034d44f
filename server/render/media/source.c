#include "server/render/media/source.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "proto/log.h"

#define IO_BUFFER_SIZE 65536
#define STILL_MAX_MB 256 /* a still is read whole */

void *av_checked(void *memory)
{
	if (!memory) {
		log_error("Out of memory.");
		abort();
	}
	return memory;
}

static void silence_ffmpeg(void)
{
	av_log_set_level(AV_LOG_QUIET);
}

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

static bool open_file(struct source *source, const char *path, struct error *err)
{
	struct stat status;

	source->fd = open(path, O_RDONLY | O_CLOEXEC);
	if (source->fd < 0 || fstat(source->fd, &status) < 0)
		return error_set(err, ERROR_SYSTEM, "The file cannot be opened: %m.");
	source->size = status.st_size;
	source->format = format_detect(source->fd, err);
	if (!source->format)
		return false;
	if (source->format->class == FORMAT_STILL && source->size > STILL_MAX_MB << 20)
		return error_set(err, ERROR_TOO_LARGE,
			"The picture is larger than %d MB. Scale it down.", STILL_MAX_MB);
	return true;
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
	if (avformat_open_input(&source->demuxer, "", input, NULL) < 0)
		return format_damaged(source->format, err);
	return true;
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
	return true;
}

struct source *source_open(const char *path, struct error *err)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;
	struct source *source = xcalloc(1, sizeof *source);

	pthread_once(&once, silence_ffmpeg);
	if (open_file(source, path, err) && open_demuxer(source, err) && choose_stream(source, err))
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
	if (source->fd >= 0)
		close(source->fd);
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

bool source_is_cut_short(const struct source *source)
{
	int count = avformat_index_get_entries_count(source->stream);
	const AVIndexEntry *last = avformat_index_get_entry(source->stream, count - 1);

	return last && last->pos > source->size - last->size;
}
