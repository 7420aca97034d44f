#include "server/media/animation_reader.h"

#include <stdlib.h>
#include <webp/demux.h>

#include "server/media/exif.h"
#include "server/media/format.h"

struct webp {
	WebPAnimDecoder *decoder;
	struct animation_frame picture;
	int elapsed_ms;
};

static int orientation_of(const WebPDemuxer *demuxer)
{
	WebPChunkIterator found;

	if (!WebPDemuxGetChunk(demuxer, "EXIF", 1, &found))
		return 1;

	int orientation = exif_orientation((struct bytes){ found.chunk.bytes, found.chunk.size });

	WebPDemuxReleaseChunkIterator(&found);
	return orientation;
}

static void *webp_open(struct bytes file, struct error *err)
{
	struct webp webp = { 0 };
	struct animation_frame *picture = &webp.picture;

	if (!WebPGetInfo(file.data, file.size, &picture->width, &picture->height) ||
		!format_check_size(picture->width, picture->height, err))
		return NULL;
	webp.decoder = WebPAnimDecoderNew(&(WebPData){ file.data, file.size }, NULL);
	if (!webp.decoder)
		return NULL;
	picture->orientation = orientation_of(WebPAnimDecoderGetDemuxer(webp.decoder));
	return xmemdup(&webp, sizeof webp);
}

static bool webp_next(void *state, struct animation_frame *picture)
{
	struct webp *webp = state;
	uint8_t *pixels;
	int ends_ms;

	if (!WebPAnimDecoderGetNext(webp->decoder, &pixels, &ends_ms) || ends_ms < webp->elapsed_ms)
		return false;
	*picture = webp->picture;
	picture->pixels = pixels;
	picture->delay_ms = ends_ms - webp->elapsed_ms;
	webp->elapsed_ms = ends_ms;
	return true;
}

static void webp_close(void *state)
{
	WebPAnimDecoderDelete(((struct webp *)state)->decoder);
	free(state);
}

const struct animation_reader webp_reader = { webp_open, webp_next, webp_close };
