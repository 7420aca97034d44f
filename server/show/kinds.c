#include "server/show/account.h"
#include "server/show/font.h"
#include "server/show/input.h"
#include "server/show/media.h"
#include "server/show/node.h"
#include "server/show/playhead.h"
#include "server/show/playlist.h"
#include "server/show/queue.h"
#include "server/show/schedule.h"
#include "server/show/variable.h"
#include "server/show/wall.h"

const struct kind *const kinds[KIND_COUNT] = {
	[KIND_NODE] = &node_kind,
	[KIND_MEDIA] = &media_kind,
	[KIND_FONT] = &font_kind,
	[KIND_VARIABLE] = &variable_kind,
	[KIND_PLAYLIST] = &playlist_kind,
	[KIND_WALL] = &wall_kind,
	[KIND_SCHEDULE] = &schedule_kind,
	[KIND_PLAYHEAD] = &playhead_kind,
	[KIND_ALERT] = &alert_kind,
	[KIND_QUEUE] = &queue_kind,
	[KIND_INPUT] = &input_kind,
	[KIND_USER] = &user_kind,
	[KIND_TOKEN] = &token_kind,
	[KIND_SESSION] = &session_kind,
};
