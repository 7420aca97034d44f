#include "server/access/account.h"
#include "server/model/font.h"
#include "server/model/input.h"
#include "server/model/media.h"
#include "server/model/node.h"
#include "server/model/playhead.h"
#include "server/model/playlist.h"
#include "server/model/queue.h"
#include "server/model/wall.h"
#include "server/schedule/schedule.h"
#include "server/values/variable.h"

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

unsigned kinds_of(enum state state)
{
	unsigned set = 0;

	for (int kind = 0; kind < KIND_COUNT; kind++)
		set |= kinds[kind]->state == state ? KIND_BIT(kind) : 0;
	return set;
}
