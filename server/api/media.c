#include "server/api/handlers.h"

#include <fcntl.h>
#include <stdlib.h>

#include "proto/os/clock.h"
#include "server/media/clip_pool.h"
#include "server/media/format.h"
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
	const struct media *media =
		show_need_media(call->snapshot->show, call->names[0], &call->err);

	if (!media)
		return false;

	int side = MIN(MAX(media->width, media->height), THUMBNAIL_SIDE);
	struct clip_pool *clips = call->snapshot->render->clips;
	struct clip clip = clip_of(media, side, side, FIT_CONTAIN);
	struct frame_lookup lookup =
		clip_pool_fetch(clips, &clip, 0, MIN(clip.duration_us / 2, THUMBNAIL_AT_MAX_US));

	if (!lookup.frame) {
		clip_pool_explain(clips, &clip, &call->err);
		return false;
	}

	struct image *thumbnail = image_create(lookup.frame->width, lookup.frame->height);

	clip_frame_draw(lookup.frame, thumbnail);
	reply_png(call, thumbnail);
	clip_frame_release(lookup.frame);
	return true;
}

bool handle_media_file(struct call *call)
{
	const struct media *media =
		show_need_media(call->snapshot->show, call->names[0], &call->err);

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
