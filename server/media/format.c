#include "server/media/format.h"

#include <libavutil/intreadwrite.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/base/log.h"
#include "server/media/animation_reader.h"

#define HEAD_SIZE 256
#define PNG_MAX_CHUNKS 100000
#define PNG_SIGNATURE_SIZE 8
#define PNG_CHUNK_OVERHEAD 12 /* length, type and checksum */

static const struct format png = { "png", "PNG", "image/png", "png_pipe", .class = FORMAT_STILL };
static const struct format jpeg = { "jpeg", "JPEG", "image/jpeg", "jpeg_pipe",
	.class = FORMAT_STILL };
static const struct format webp = { "webp", "WebP", "image/webp", NULL, FORMAT_ANIMATION,
	&webp_reader };
static const struct format bmp = { "bmp", "BMP", "image/bmp", "bmp_pipe", .class = FORMAT_STILL };
static const struct format ppm = { "ppm", "PPM", "image/x-portable-pixmap", "ppm_pipe",
	.class = FORMAT_STILL };
static const struct format gif = { "gif", "GIF", "image/gif", NULL, FORMAT_ANIMATION, &gif_reader };
static const struct format apng = { "apng", "APNG", "image/apng", "apng",
	.class = FORMAT_ANIMATION };
static const struct format mp4 = { "mp4", "MP4", "video/mp4", "mov", .class = FORMAT_CONTAINER };
static const struct format mov = { "mov", "MOV", "video/quicktime", "mov",
	.class = FORMAT_CONTAINER };
static const struct format mkv = { "mkv", "MKV", "video/x-matroska", "matroska",
	.class = FORMAT_CONTAINER };
static const struct format webm = { "webm", "WebM", "video/webm", "matroska",
	.class = FORMAT_CONTAINER };
static const struct format avi = { "avi", "AVI", "video/x-msvideo", "avi",
	.class = FORMAT_CONTAINER };

/* The first match counts. A row without a format is there to word the refusal. */
static const struct signature {
	const char *magic; /* '?' stands for any byte */
	const struct format *format;
	const char *seems;
} signatures[] = {
	{ "\x89PNG", .format = &png },
	{ "\xff\xd8\xff", .format = &jpeg },
	{ "GIF87a", .format = &gif },
	{ "GIF89a", .format = &gif },
	{ "RIFF????WEBP", .format = &webp },
	{ "RIFF????AVI ", .format = &avi },
	{ "\x1a\x45\xdf\xa3", .format = &mkv },
	{ "????ftyphei", .seems = "a HEIC picture" },
	{ "????ftypmif1", .seems = "a HEIF picture" },
	{ "????ftypavi", .seems = "an AVIF picture" },
	{ "????ftypqt", .format = &mov },
	{ "????ftyp", .format = &mp4 },
	{ "????moov", .format = &mov },
	{ "????mdat", .format = &mov },
	{ "????wide", .format = &mov },
	{ "BM", .format = &bmp },
	{ "P3", .format = &ppm },
	{ "P6", .format = &ppm },
	{ "II*", .seems = "a TIFF picture" },
	{ "MM?*", .seems = "a TIFF picture" },
	{ "8BPS", .seems = "a Photoshop document" },
	{ "%PDF", .seems = "a PDF document" },
	{ "PK\x03\x04", .seems = "a ZIP archive or an office document" },
	{ "OggS", .seems = "Ogg audio or video" },
	{ "RIFF????WAVE", .seems = "audio only" },
	{ "ID3", .seems = "audio only" },
	{ "fLaC", .seems = "audio only" },
	{ "\xff\xfb", .seems = "audio only" },
	{ "\xff\xfe", .seems = "text" },
	{ "\xfe\xff", .seems = "text" },
};

static const enum AVCodecID codecs[] = { AV_CODEC_ID_PNG, AV_CODEC_ID_APNG, AV_CODEC_ID_MJPEG,
	AV_CODEC_ID_BMP, AV_CODEC_ID_PPM, AV_CODEC_ID_H264, AV_CODEC_ID_HEVC, AV_CODEC_ID_VP8,
	AV_CODEC_ID_VP9, AV_CODEC_ID_AV1, AV_CODEC_ID_MPEG4, AV_CODEC_ID_PRORES, AV_CODEC_ID_QTRLE,
	AV_CODEC_ID_RAWVIDEO };

static bool matches(struct bytes head, const char *magic)
{
	for (size_t i = 0; magic[i]; i++)
		if (i == head.size || (magic[i] != '?' && head.data[i] != (uint8_t)magic[i]))
			return false;
	return true;
}

static const struct signature *signature_of(struct bytes head)
{
	for (size_t i = 0; i < ARRAY_LEN(signatures); i++)
		if (matches(head, signatures[i].magic))
			return &signatures[i];
	return NULL;
}

static bool holds(struct bytes head, const char *text)
{
	return memmem(head.data, head.size, text, strlen(text)) != NULL;
}

static bool is_text(struct bytes head)
{
	for (size_t i = 0; i < head.size; i++)
		if (head.data[i] < '\t' || (head.data[i] > '\r' && head.data[i] < ' '))
			return false;
	return true;
}

off_t format_find_png_chunk(int fd, const char *type, const char *before, size_t *size)
{
	uint8_t head[8];
	off_t at = PNG_SIGNATURE_SIZE;

	for (int i = 0; i < PNG_MAX_CHUNKS && pread(fd, head, sizeof head, at) == sizeof head;
		i++) {
		*size = AV_RB32(head);
		if (memcmp(head + 4, type, 4) == 0)
			return at + (off_t)sizeof head;
		if (memcmp(head + 4, before, 4) == 0)
			break;
		at += (off_t)*size + PNG_CHUNK_OVERHEAD;
	}
	return 0;
}

static const struct format *refuse(const char *seems, struct error *err)
{
	error_format(err, ERROR_UNSUPPORTED, "The file seems to be %s. " FORMATS_ACCEPTED, seems);
	return NULL;
}

static const struct format *recognise(int fd, struct bytes head, struct error *err)
{
	const struct signature *signature = signature_of(head);

	if (head.size == 0)
		return refuse("empty", err);
	if (signature && !signature->format)
		return refuse(signature->seems, err);
	/* Words can begin like a signature ("BMW"), but only PPM is text for long. */
	if (is_text(head) && !(signature && signature->format == &ppm))
		return refuse(holds(head, "<svg") ? "an SVG drawing" : "text", err);
	if (!signature)
		return refuse("neither a picture nor a video", err);
	if (signature->format == &png && format_find_png_chunk(fd, "acTL", "IDAT", &(size_t){ 0 }))
		return &apng;
	if (signature->format == &mkv && holds(head, "webm"))
		return &webm;
	return signature->format;
}

const struct format *format_detect(int fd, struct error *err)
{
	uint8_t head[HEAD_SIZE];
	ssize_t size = pread(fd, head, sizeof head, 0);

	if (size < 0) {
		error_format(err, ERROR_SYSTEM, "The file cannot be read: %m.");
		return NULL;
	}
	return recognise(fd, (struct bytes){ head, size }, err);
}

const char *format_media_type(const char *name)
{
	static const struct format *const formats[] = { &png, &jpeg, &webp, &bmp, &ppm, &gif, &apng,
		&mp4, &mov, &mkv, &webm, &avi };

	for (size_t i = 0; i < ARRAY_LEN(formats); i++)
		if (strcmp(formats[i]->name, name) == 0)
			return formats[i]->media_type;
	return "application/octet-stream";
}

bool format_allows_codec(enum AVCodecID codec)
{
	for (size_t i = 0; i < ARRAY_LEN(codecs); i++)
		if (codecs[i] == codec)
			return true;
	return false;
}

bool format_damaged(const struct format *format, struct error *err)
{
	return error_set(err, ERROR_UNSUPPORTED,
		"The file begins as %s but is damaged or cut short; save or copy it "
		"again. " FORMATS_ACCEPTED,
		format->label);
}

bool format_check_size(int width, int height, struct error *err)
{
	if (width > MEDIA_MAX_SIDE || height > MEDIA_MAX_SIDE ||
		(int64_t)width * height > MEDIA_MAX_PIXELS)
		return error_set(err, ERROR_TOO_LARGE,
			"The picture is %d×%d pixels; the limit is %d million, and %d on a side. "
			"Scale it down.",
			width, height, MEDIA_MAX_PIXELS / 1000000, MEDIA_MAX_SIDE);
	return true;
}

void *av_checked(void *memory)
{
	if (!memory) {
		log_error("Out of memory.");
		abort();
	}
	return memory;
}
