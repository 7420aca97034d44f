#include "server/media/exif.h"

#include <libavutil/intreadwrite.h>
#include <stdlib.h>
#include <string.h>

#include <unistd.h>

#include "server/media/format.h"

#define EXIF_MAX_BYTES 65536
#define JPEG_PREFIX "Exif\0" /* some writers keep it */
#define TIFF_HEADER_SIZE 8
#define ENTRY_SIZE 12
#define ENTRY_VALUE_AT 8
#define TAG_ORIENTATION 0x112
#define MATRIX_ONE (1 << 16)

static unsigned short_at(struct bytes tiff, size_t at)
{
	return tiff.data[0] == 'I' ? AV_RL16(tiff.data + at) : AV_RB16(tiff.data + at);
}

int exif_orientation(struct bytes exif)
{
	size_t prefix = sizeof JPEG_PREFIX;

	if (exif.size >= prefix && memcmp(exif.data, JPEG_PREFIX, prefix) == 0)
		exif = (struct bytes){ exif.data + prefix, exif.size - prefix };
	if (exif.size < TIFF_HEADER_SIZE)
		return 1;

	size_t at = exif.data[0] == 'I' ? AV_RL32(exif.data + 4) : AV_RB32(exif.data + 4);

	if (at > exif.size - 2)
		return 1;

	unsigned count = short_at(exif, at);

	for (at += 2; count > 0 && at + ENTRY_SIZE <= exif.size; count--, at += ENTRY_SIZE) {
		unsigned value = short_at(exif, at + ENTRY_VALUE_AT);

		if (short_at(exif, at) == TAG_ORIENTATION && value >= 1 && value <= 8)
			return (int)value;
	}
	return 1;
}

int exif_orientation_of_png(int fd)
{
	size_t size;
	off_t at = format_find_png_chunk(fd, "eXIf", "IEND", &size);

	if (!at)
		return 1;

	uint8_t *exif = xcalloc(EXIF_MAX_BYTES, 1);
	ssize_t got = pread(fd, exif, MIN(size, EXIF_MAX_BYTES), at);
	int orientation = exif_orientation((struct bytes){ exif, MAX(got, 0) });

	free(exif);
	return orientation;
}

void exif_apply(int orientation, AVFrame *frame)
{
	static const int turns[][4] = { { 1, 0, 0, 1 }, { -1, 0, 0, 1 }, { -1, 0, 0, -1 },
		{ 1, 0, 0, -1 }, { 0, 1, 1, 0 }, { 0, 1, -1, 0 }, { 0, -1, -1, 0 },
		{ 0, -1, 1, 0 } };

	if (orientation <= 1)
		return;

	const int *turn = turns[orientation - 1];
	int32_t matrix[9] = { turn[0] * MATRIX_ONE, turn[1] * MATRIX_ONE, 0, turn[2] * MATRIX_ONE,
		turn[3] * MATRIX_ONE, 0, 0, 0, 1 << 30 };
	AVFrameSideData *side = av_checked(
		av_frame_new_side_data(frame, AV_FRAME_DATA_DISPLAYMATRIX, sizeof matrix));

	memcpy(side->data, matrix, sizeof matrix);
}
