#include "tests/server/render/items/rehearsal.h"

#include <stdio.h>

#include "server/control/machine.h"
#include "server/control/playheads.h"
#include "server/render/failures.h"
#include "server/text/fonts.h"

struct rehearsal rehearsal;

void rehearsal_start(int width, int height)
{
	static struct fonts *fonts; /* slow to load, so the cases share them */
	struct show *show = show_draft(NULL);
	struct error err;
	char wall[200];

	assert_ok(fonts || (fonts = fonts_create(&err)), &err);
	snprintf(wall, sizeof wall,
		"{'width': %d, 'height': %d, 'grid': {'columns': 2, 'rows': 1},"
		" 'timezone': 'Asia/Bangkok', 'default_playlist': 'main'}",
		width, height);
	show_add(show, KIND_PLAYLIST, "main", ITEMS(""));
	show_add(show, KIND_WALL, "wall", wall);
	rehearsal.render =
		(struct render_context){ .fonts = fonts, .failures = failures_create(0) };
	rehearsal.snapshot = snapshot_create(show, NULL, &rehearsal.render);
	rehearsal.canvas = image_create(width, height);
}

int rehearsal_teardown(void **state)
{
	snapshot_release(rehearsal.snapshot);
	failures_destroy(rehearsal.render.failures);
	image_destroy(rehearsal.canvas);
	rehearsal = (struct rehearsal){ 0 };
	return 0;
}

void rehearsal_publish(int64_t t_ms, struct show *draft)
{
	const struct snapshot *base = rehearsal.snapshot;
	struct snapshot *next = snapshot_create(draft, base, &rehearsal.render);

	playheads_follow(next, base, REHEARSAL_START_US + t_ms * US_PER_MS, 0);
	snapshot_release(base);
	rehearsal.snapshot = next;
}

bool rehearsal_try(
	int64_t t_ms, enum kind_id kind, const char *name, const char *json, struct error *err)
{
	const struct snapshot *base = rehearsal.snapshot;
	struct show *draft = show_draft(base->show);

	if (name &&
		!(show_put(draft, resource_from(kind, name, json, err)) &&
			show_check(base->show, draft, err) &&
			machine_check(show_find(draft, kind, name), NULL, err))) {
		show_destroy(draft);
		return false;
	}
	rehearsal_publish(t_ms, draft);
	return true;
}

void rehearsal_put(int64_t t_ms, const char *name, const char *json)
{
	struct error err;

	assert_ok(rehearsal_try(t_ms, KIND_PLAYLIST, name, json, &err), &err);
}

const struct image *rehearsal_draw(int64_t t_ms)
{
	rehearsal.paint = (struct paint){ rehearsal.snapshot->show,
		.now_us = REHEARSAL_START_US + t_ms * US_PER_MS, .next_us = INT64_MAX };
	screen_draw(
		snapshot_screen(rehearsal.snapshot, "wall"), rehearsal.canvas, &rehearsal.paint);
	return rehearsal.canvas;
}

static char letter_of(const uint8_t *pixel)
{
	for (int i = 0; i < 3; i++)
		if (pixel[i] != 0 && pixel[i] != 255)
			return '?';
	return ".bgcrmyw"[(pixel[0] & 4) | (pixel[1] & 2) | (pixel[2] & 1)];
}

const char *rehearsal_spell(int64_t t_ms)
{
	static char letters[1024];
	const struct image *canvas = rehearsal_draw(t_ms);
	size_t length = 0;

	assert_true((size_t)(canvas->width + 1) * canvas->height <= sizeof letters);
	for (int y = 0; y < canvas->height; y++) {
		for (int x = 0; x < canvas->width; x++)
			letters[length++] = letter_of(image_at(canvas, x, y));
		letters[length++] = y + 1 < canvas->height ? '/' : '\0';
	}
	return letters;
}
