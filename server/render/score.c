#include "server/render/score.h"

#include <stdio.h>
#include <stdlib.h>

#include "proto/os/clock.h"
#include "server/model/weight.h"
#include "server/render/compose.h"
#include "server/render/failures.h"

static const struct painter *const painters[ITEM_TYPE_COUNT] = {
	[ITEM_TEXT] = &text_painter,
	[ITEM_MEDIA] = &media_painter,
	[ITEM_COLOR] = &color_painter,
	[ITEM_CLOCK] = &clock_painter,
	[ITEM_COUNTDOWN] = &countdown_painter,
	[ITEM_BITMAP] = &bitmap_painter,
	[ITEM_PATTERN] = &pattern_painter,
};

struct making {
	struct score *first, **end;
	int64_t weight; /* a playlist that is nested at many sizes weighs anew at each */
};

/* What a playlist and a zone have in common. */
struct rotation {
	const struct playlist *playlist;
	const struct pane *pane;
	const struct item *items;
	size_t count;
	bool shuffle;
	const struct transition *transition;
	json_t *document;
};

static struct score *make_score(
	struct making *making, struct rotation rotation, char *path, const struct scene *scene);

static struct score *score_of_playlist(
	struct making *making, const struct playlist *playlist, const struct scene *scene)
{
	for (struct score *score = making->first; score; score = score->next)
		if (score->playlist == playlist && !score->pane && score->width == scene->width &&
			score->height == scene->height)
			return score;
	return make_score(making,
		(struct rotation){ playlist, NULL, playlist->items.at, playlist->items.count,
			playlist->shuffle, playlist->transition, playlist->resource.document },
		xstrdup("items"), scene);
}

static struct layer layer_of_pane(struct making *making, const struct score *outer, size_t index,
	size_t number, const struct scene *scene)
{
	const struct pane *pane = &outer->acts[index].item->zones.panes.at[number];
	json_t *panes = json_object_get(json_array_get(outer->documents, index), "zones");
	struct rect area = pane->area;
	struct scene inner = *scene;

	area.width = area.width ? area.width : scene->width;
	area.height = area.height ? area.height : scene->height;
	area = compose_clip(area, scene->width, scene->height);
	inner.width = area.width;
	inner.height = area.height;

	/* One that is off the canvas keeps its place among the layers, but has nothing to play. */
	size_t count = area.width && area.height ? pane->items.count : 0;

	return (struct layer){ area, pane->opacity,
		make_score(making,
			(struct rotation){ outer->playlist, pane, pane->items.at, count,
				pane->shuffle, pane->transition, json_array_get(panes, number) },
			xasprintf("%s[%zu].zones[%zu].items", outer->path, index, number),
			&inner) };
}

/* Returns the natural length: that of the longest layer. */
static int64_t prepare_layers(
	struct making *making, struct score *score, size_t index, const struct scene *scene)
{
	struct act *act = &score->acts[index];
	bool zones = act->item->type == ITEM_ZONES;
	int64_t longest_us = 0;

	act->layers.count = zones ? act->item->zones.panes.count : 1;
	act->layers.at = xcalloc(act->layers.count, sizeof *act->layers.at);
	for (size_t i = 0; i < act->layers.count; i++) {
		if (zones)
			act->layers.at[i] = layer_of_pane(making, score, index, i, scene);
		else
			act->layers.at[i] = (struct layer){ { 0, 0, scene->width, scene->height },
				100,
				score_of_playlist(making,
					show_find(scene->show, KIND_PLAYLIST, act->item->playlist),
					scene) };
		longest_us = MAX(longest_us, loop_length_us(act->layers.at[i].score->loop));
	}
	return MIN(longest_us, ITEM_MAX_MS * US_PER_MS);
}

/* Returns the natural length, or 0 if the item is skipped. */
static int64_t prepare_act(
	struct making *making, struct score *score, size_t index, const struct scene *scene)
{
	struct act *act = &score->acts[index];
	int64_t natural_us = STILL_DURATION_US;
	struct error err;

	if (failures_skip(score->failures, scene->show, act->item))
		return 0;
	if (making->weight <= WEIGHT_MAX_BYTES)
		making->weight += weight_of_item(act->item, scene->show);
	if (making->weight > WEIGHT_MAX_BYTES)
		error_format(&err, ERROR_TOO_LARGE,
			"With its variables, zones and nested playlists, the playlist would take "
			"over %d MiB of memory. Use fewer items, or less text.",
			WEIGHT_MAX_MIB);
	else if (act->painter)
		act->state = act->painter->prepare(act->item, scene, &natural_us, &err);
	else
		return prepare_layers(making, score, index, scene);
	if (act->state)
		return natural_us;
	score_report(score, index, scene->show, &err);
	return 0;
}

static uint64_t seed_of(const char *name)
{
	uint64_t seed = 0;

	while (*name)
		seed = scramble(seed + (uint8_t)*name++);
	return seed;
}

/* Takes the path. */
static struct score *make_score(
	struct making *making, struct rotation rotation, char *path, const struct scene *scene)
{
	struct score *score = xcalloc(1, sizeof *score);
	int64_t *ends_us = xcalloc(rotation.count, sizeof *ends_us), end_us = 0;

	*score = (struct score){
		.playlist = rotation.playlist,
		.pane = rotation.pane,
		.documents = json_object_get(rotation.document, "items"),
		.path = path,
		.width = scene->width,
		.height = scene->height,
		.failures = scene->studio->failures,
		.acts = xcalloc(rotation.count, sizeof *score->acts),
		.loop = { ends_us, rotation.count, rotation.shuffle,
			seed_of(rotation.playlist->resource.name) },
	};
	*making->end = score;
	making->end = &score->next;

	for (size_t i = 0; i < rotation.count; i++) {
		const struct item *item = &rotation.items[i];
		const struct transition *transition =
			item->transition ? item->transition : rotation.transition;

		score->acts[i] = (struct act){
			.item = item,
			.transition = transition && transition->type != TRANSITION_CUT ? transition
										       : NULL,
			.painter = painters[item->type],
		};

		int64_t natural_us = prepare_act(making, score, i, scene);

		end_us += natural_us && item->duration_ms ? item->duration_ms * US_PER_MS
							  : natural_us;
		ends_us[i] = end_us;
	}
	return score;
}

struct score *score_create(const struct playlist *playlist, const struct scene *scene)
{
	struct making making = { .end = &making.first };

	return score_of_playlist(&making, playlist, scene);
}

void score_destroy(struct score *score)
{
	for (struct score *next; score; score = next) {
		next = score->next;
		for (size_t i = 0; i < score->loop.count; i++) {
			if (score->acts[i].state)
				score->acts[i].painter->release(score->acts[i].state);
			free(score->acts[i].layers.at);
		}
		free((int64_t *)score->loop.ends_us);
		free(score->acts);
		free(score->path);
		free(score);
	}
}

bool score_suits(const struct score *score, const struct show *show)
{
	for (; score; score = score->next)
		for (const struct act *act = score->acts; act < score->acts + score->loop.count;
			act++)
			if (act->state && act->painter->suits &&
				!act->painter->suits(act->state, show))
				return false;
	return true;
}

void score_report(
	const struct score *score, size_t index, const struct show *show, const struct error *cause)
{
	struct failure failure = {
		.playlist = score->playlist, .item = score->acts[index].item, .cause = *cause
	};

	snprintf(failure.path, sizeof failure.path, "%s[%zu]", score->path, index);
	failures_add(score->failures, show, &failure);
}
