#include "server/media/animation_reader.h"

#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

#include "proto/pixel/image.h"
#include "server/media/format.h"

struct gif {
	GifFileType *file;
	struct bytes unread;
	int width, height;
	uint8_t *canvas, *saved;      /* RGBA */
	GraphicsControlBlock control; /* of the frame in hand */
	bool has_frame;               /* its description has been read, but not its pixels */
	int disposal;                 /* of the frame on the canvas */
	struct rect drawn;
};

static int read_bytes(GifFileType *file, GifByteType *buffer, int size)
{
	struct bytes *unread = &((struct gif *)file->UserData)->unread;
	size_t count = MIN((size_t)size, unread->size);

	memcpy(buffer, unread->data, count);
	*unread = (struct bytes){ unread->data + count, unread->size - count };
	return (int)count;
}

static bool read_extension(struct gif *gif)
{
	GifByteType *block;
	int code;

	if (!DGifGetExtension(gif->file, &code, &block))
		return false;
	if (code == GRAPHICS_EXT_FUNC_CODE && block)
		DGifExtensionToGCB(block[0], block + 1, &gif->control);
	while (block)
		if (!DGifGetExtensionNext(gif->file, &block))
			return false;
	return true;
}

static bool find_frame(struct gif *gif)
{
	GifRecordType type;

	gif->control = (GraphicsControlBlock){ .TransparentColor = NO_TRANSPARENT_COLOR };
	while (DGifGetRecordType(gif->file, &type)) {
		if (type == IMAGE_DESC_RECORD_TYPE)
			return DGifGetImageHeader(gif->file);
		if (type != EXTENSION_RECORD_TYPE || !read_extension(gif))
			break;
	}
	return false;
}

static size_t canvas_bytes(const struct gif *gif)
{
	return (size_t)gif->width * gif->height * 4;
}

static uint8_t *canvas_at(const struct gif *gif, int x, int y)
{
	return gif->canvas + ((size_t)y * gif->width + x) * 4;
}

/* Undoes the last frame as it asked, and notes how to undo the next. */
static void dispose(struct gif *gif)
{
	const GifImageDesc *image = &gif->file->Image;
	struct rect *drawn = &gif->drawn;

	if (gif->disposal == DISPOSE_PREVIOUS)
		memcpy(gif->canvas, gif->saved, canvas_bytes(gif));
	for (int y = 0; gif->disposal == DISPOSE_BACKGROUND && y < drawn->height; y++)
		memset(canvas_at(gif, drawn->x, drawn->y + y), 0, (size_t)drawn->width * 4);

	/* Some old encoders write 4 for 3. */
	gif->disposal =
		gif->control.DisposalMode == 4 ? DISPOSE_PREVIOUS : gif->control.DisposalMode;
	drawn->x = MIN(image->Left, gif->width);
	drawn->y = MIN(image->Top, gif->height);
	drawn->width = MIN(image->Width, gif->width - drawn->x);
	drawn->height = MIN(image->Height, gif->height - drawn->y);
	if (gif->disposal == DISPOSE_PREVIOUS)
		memcpy(gif->saved, gif->canvas, canvas_bytes(gif));
}

static void draw_row(struct gif *gif, const GifPixelType *indexes, int y)
{
	const ColorMapObject *own = gif->file->Image.ColorMap;
	const ColorMapObject *palette = own ? own : gif->file->SColorMap;
	uint8_t *out = canvas_at(gif, gif->drawn.x, gif->drawn.y + y);

	for (int x = 0; palette && x < gif->drawn.width; x++, out += 4) {
		if (indexes[x] == gif->control.TransparentColor ||
			indexes[x] >= palette->ColorCount)
			continue;

		GifColorType color = palette->Colors[indexes[x]];

		memcpy(out, (uint8_t[]){ color.Red, color.Green, color.Blue, 255 }, 4);
	}
}

static bool draw_frame(struct gif *gif)
{
	static const struct pass {
		int first, step;
	} plain[] = { { 0, 1 }, { 0 } },
	  interlaced[] = { { 0, 8 }, { 4, 8 }, { 2, 4 }, { 1, 2 }, { 0 } };
	const GifImageDesc *image = &gif->file->Image;
	GifPixelType *indexes = xcalloc(image->Width + 1, 1);
	bool ok = true;

	for (const struct pass *pass = image->Interlace ? interlaced : plain; pass->step; pass++) {
		for (int y = pass->first; ok && y < image->Height; y += pass->step) {
			ok = DGifGetLine(gif->file, indexes, image->Width);
			if (ok && y < gif->drawn.height)
				draw_row(gif, indexes, y);
		}
	}
	free(indexes);
	return ok;
}

static bool gif_next(void *state, struct animation_frame *picture)
{
	struct gif *gif = state;

	if (!gif->has_frame)
		return false;
	dispose(gif);
	*picture = (struct animation_frame){ gif->canvas, gif->width, gif->height,
		.delay_ms = gif->control.DelayTime * 10 };

	bool ok = draw_frame(gif);

	gif->has_frame = ok && find_frame(gif);
	return ok;
}

static void gif_close(void *state)
{
	struct gif *gif = state;

	DGifCloseFile(gif->file, NULL);
	free(gif->canvas);
	free(gif->saved);
	free(gif);
}

/* As in browsers, the screen grows to hold the first frame. */
static bool make_canvas(struct gif *gif, struct error *err)
{
	const GifImageDesc *first = &gif->file->Image;

	gif->width = MAX(gif->file->SWidth, first->Left + first->Width);
	gif->height = MAX(gif->file->SHeight, first->Top + first->Height);
	if (!gif->width || !gif->height || !format_check_size(gif->width, gif->height, err))
		return false;
	gif->canvas = xcalloc(canvas_bytes(gif), 1);
	gif->saved = xcalloc(canvas_bytes(gif), 1);
	return true;
}

static void *gif_open(struct bytes file, struct error *err)
{
	struct gif *gif = xcalloc(1, sizeof *gif);

	gif->unread = file;
	gif->file = DGifOpen(gif, read_bytes, NULL);
	gif->has_frame = gif->file && find_frame(gif);
	if (gif->has_frame && make_canvas(gif, err))
		return gif;
	gif_close(gif);
	return NULL;
}

const struct animation_reader gif_reader = { gif_open, gif_next, gif_close };
