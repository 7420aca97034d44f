#include "server/api/handlers.h"

#include <fcntl.h>
#include <stdlib.h>

#include "proto/os/clock.h"
#include "server/media/format.h"
#include "server/media/reels.h"
#include "server/model/media.h"

#define THUMBNAIL_SIDE 160
#define THUMBNAIL_AT_MAX_US US_PER_S /* many clips fade in from black */

bool handle_media_put(struct call *call)
{
	struct outcome outcome;

	return operation_put_media(
		       call->api->control, call->names[0], call->upload, &outcome, &call->err) &&
		reply_outcome(call, &outcome);
}

bool handle_media_thumbnail(struct call *call)
{
	const struct media *media = call_subject(call);

	if (!media)
		return false;

	int side = MIN(MAX(media->width, media->height), THUMBNAIL_SIDE);
	struct reels *reels = call->snapshot->render->reels;
	struct reel reel = reel_of(media, side, side, FIT_CONTAIN);
	struct glimpse glimpse =
		reels_fetch(reels, &reel, 0, MIN(reel.duration_us / 2, THUMBNAIL_AT_MAX_US));

	if (!glimpse.cel) {
		reels_explain(reels, &reel, &call->err);
		return false;
	}

	struct image *thumbnail = image_create(glimpse.cel->width, glimpse.cel->height);

	cel_draw(glimpse.cel, thumbnail);
	reply_png(call, thumbnail);
	cel_release(glimpse.cel);
	return true;
}

bool handle_media_file(struct call *call)
{
	const struct media *media = call_subject(call);

	if (!media)
		return false;

	char *path = xasprintf("%s/%s", call->api->home->files_directory, media->sha256);
	int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		error_format(&call->err, ERROR_SYSTEM,
			"The file of media \"%s\" cannot be opened: %m. Upload it again.",
			media->resource.name);
	else
		exchange_respond_file(call->exchange, format_media_type(media->format), fd);
	free(path);
	return fd >= 0;
}
