/* One wall, edited and drawn at instants that the test chooses, in milliseconds from its start. */
#pragma once

#include "server/render/snapshot.h"
#include "tests/support/show.h"
#include "tests/support/test.h"

/* 2027-03-28T00:00:00Z */
#define REHEARSAL_START_US INT64_C(1806192000000000)

/* An item of one colour, and a zone of one column. */
#define COLOR(name, ms) "{'type': 'color', 'color': '" name "', 'duration_ms': " #ms "}"
#define COLUMN(x, items) "{'x': " #x ", 'width': 1, 'items': [" items "]}"
#define ZONES(timezones) "{'type': 'zones', 'zones': [" timezones "]}"
#define NESTED(name) "{'type': 'playlist', 'playlist': '" name "'}"
#define ITEMS(items) "{'items': [" items "]}"

struct rehearsal {
	struct render_context render;
	const struct snapshot *snapshot;
	struct image *canvas;
	struct paint paint; /* as the last drawing left it */
};

extern struct rehearsal rehearsal;

/* The wall, of this size and in Bangkok, plays the playlist "main", which starts empty. */
void rehearsal_start(int width, int height);
int rehearsal_teardown(void **state);

/* Takes a draft of the show. */
void rehearsal_publish(int64_t t_ms, struct show *draft);
/* Edits as the server does. A NULL name changes nothing, but makes programs again if need be. */
bool rehearsal_try(
	int64_t t_ms, enum kind_id kind, const char *name, const char *json, struct error *err);
/* The same for a playlist that must be accepted. */
void rehearsal_put(int64_t t_ms, const char *name, const char *json);

const struct image *rehearsal_draw(int64_t t_ms);
/* Each pixel as one of ".bgcrmyw", or "?" for a mixed colour, with "/" between rows. */
const char *rehearsal_spell(int64_t t_ms);
