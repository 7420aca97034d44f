#include "server/render/sequence.h"

#include <stdio.h>
#include <stdlib.h>

#include "proto/os/clock.h"
#include "server/model/alert.h"
#include "server/model/weight.h"
#include "server/render/compose.h"
#include "server/render/failures.h"

#define PAINTER_OF(id, name) [ITEM_##id] = &name##_painter,
static const struct painter *const painters[ITEM_TYPE_COUNT] = { ITEM_PAINTED_TYPES(PAINTER_OF) };

struct making {
	struct sequence *first, **end;
	int64_t weight; /* a playlist that is nested at many sizes weighs anew at each */
};

/* What a playlist, a zone and an alert have in common. */
struct item_list {
	const struct resource *owner;
	const struct zone *zone;
	const struct item *items;
	size_t count;
	bool shuffle;
	const struct transition *transition;
	json_t *documents;
};

static struct sequence *make_sequence(struct making *making, struct item_list list, char *path,
	const struct render_target *target);

static json_t *items_of(const json_t *document)
{
	return json_object_get(document, "items");
}

/* The caller frees it. */
static char *path_of(const struct sequence *sequence, size_t index)
{
	return sequence->path ? xasprintf("%s[%zu]", sequence->path, index) : xstrdup("item");
}

static struct sequence *sequence_of_playlist(
	struct making *making, const struct playlist *playlist, const struct render_target *target)
{
	for (struct sequence *sequence = making->first; sequence; sequence = sequence->next)
		if (sequence->owner == &playlist->resource && !sequence->zone &&
			sequence->width == target->width && sequence->height == target->height)
			return sequence;
	return make_sequence(making,
		(struct item_list){ &playlist->resource, NULL, playlist->items.at,
			playlist->items.count, playlist->shuffle, playlist->transition,
			items_of(playlist->resource.document) },
		xstrdup("items"), target);
}

static struct layer layer_of_zone(struct making *making, const struct sequence *outer, size_t index,
	size_t number, const struct render_target *target)
{
	const struct zone *zone = &outer->items[index].item->zones.list.at[number];
	json_t *zones = json_object_get(json_array_get(outer->documents, index), "zones");
	struct rect area = zone->area;
	struct render_target inner = *target;

	area.width = area.width ? area.width : target->width;
	area.height = area.height ? area.height : target->height;
	area = compose_clip(area, target->width, target->height);
	inner.width = area.width;
	inner.height = area.height;

	/* One that is off the canvas keeps its place among the layers, but has nothing to play. */
	size_t count = area.width && area.height ? zone->items.count : 0;
	char *item_path = path_of(outer, index);
	char *path = xasprintf("%s.zones[%zu].items", item_path, number);
	struct item_list list = { outer->owner, zone, zone->items.at, count, zone->shuffle,
		zone->transition, items_of(json_array_get(zones, number)) };

	free(item_path);
	return (struct layer){ area, zone->opacity, make_sequence(making, list, path, &inner) };
}

/* Returns the natural length: that of the longest layer. */
static int64_t prepare_layers(struct making *making, struct sequence *sequence, size_t index,
	const struct render_target *target)
{
	struct prepared_item *prepared = &sequence->items[index];
	bool zones = prepared->item->type == ITEM_ZONES;
	int64_t longest_us = 0;

	prepared->layers.count = zones ? prepared->item->zones.list.count : 1;
	prepared->layers.at = xcalloc(prepared->layers.count, sizeof *prepared->layers.at);
	for (size_t i = 0; i < prepared->layers.count; i++) {
		if (zones)
			prepared->layers.at[i] = layer_of_zone(making, sequence, index, i, target);
		else
			prepared->layers.at[i] = (struct layer){
				{ 0, 0, target->width, target->height }, 100,
				sequence_of_playlist(making,
					show_find_playlist(target->show, prepared->item->playlist),
					target)
			};
		longest_us = MAX(longest_us, loop_length_us(prepared->layers.at[i].sequence->loop));
	}
	return MIN(longest_us, ITEM_MAX_MS * US_PER_MS);
}

/* Returns the natural length, or 0 if the item is skipped. */
static int64_t prepare_item(struct making *making, struct sequence *sequence, size_t index,
	const struct render_target *target)
{
	struct prepared_item *prepared = &sequence->items[index];
	int64_t natural_us = STILL_DURATION_US;
	struct error err;

	if (failures_skip(sequence->failures, target->show, prepared->item))
		return 0;
	if (making->weight <= WEIGHT_MAX_BYTES)
		making->weight += weight_of_item(prepared->item, target->show);
	if (making->weight > WEIGHT_MAX_BYTES)
		error_format(&err, ERROR_TOO_LARGE,
			"With its variables, zones and nested playlists, the playlist would take "
			"over %d MiB of memory. Use fewer items, or less text.",
			WEIGHT_MAX_MIB);
	else if (prepared->painter)
		prepared->state =
			prepared->painter->prepare(prepared->item, target, &natural_us, &err);
	else
		return prepare_layers(making, sequence, index, target);
	if (prepared->state)
		return natural_us;
	sequence_report(sequence, index, target->show, &err);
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
static struct sequence *make_sequence(struct making *making, struct item_list list, char *path,
	const struct render_target *target)
{
	struct sequence *sequence = xcalloc(1, sizeof *sequence);
	int64_t *ends_us = xcalloc(list.count, sizeof *ends_us), end_us = 0;

	*sequence = (struct sequence){
		.owner = list.owner,
		.zone = list.zone,
		.documents = list.documents,
		.path = path,
		.width = target->width,
		.height = target->height,
		.failures = target->render->failures,
		.items = xcalloc(list.count, sizeof *sequence->items),
		.loop = { ends_us, list.count, list.shuffle, seed_of(list.owner->name) },
	};
	*making->end = sequence;
	making->end = &sequence->next;

	for (size_t i = 0; i < list.count; i++) {
		const struct item *item = &list.items[i];
		const struct transition *transition =
			item->transition ? item->transition : list.transition;

		sequence->items[i] = (struct prepared_item){
			.item = item,
			.transition = transition && transition->type != TRANSITION_CUT ? transition
										       : NULL,
			.painter = painters[item->type],
		};

		int64_t natural_us = prepare_item(making, sequence, i, target);

		end_us += natural_us && item->duration_ms ? item->duration_ms * US_PER_MS
							  : natural_us;
		ends_us[i] = end_us;
	}
	return sequence;
}

struct sequence *sequence_create(const struct resource *owner, const struct render_target *target)
{
	struct making making = { .end = &making.first };

	if (owner->kind == KIND_PLAYLIST)
		return sequence_of_playlist(&making, (const struct playlist *)owner, target);

	struct item_list one = { owner, .items = ((const struct alert *)owner)->item, .count = 1,
		.documents = json_pack(
			"[o]", json_deep_copy(json_object_get(owner->document, "item"))) };

	return make_sequence(&making, one, NULL, target);
}

void sequence_destroy(struct sequence *sequence)
{
	for (struct sequence *next; sequence; sequence = next) {
		next = sequence->next;
		for (size_t i = 0; i < sequence->loop.count; i++) {
			if (sequence->items[i].state)
				sequence->items[i].painter->release(sequence->items[i].state);
			free(sequence->items[i].layers.at);
		}
		free((int64_t *)sequence->loop.ends_us);
		free(sequence->items);
		if (!sequence->path) /* an alert's list is a copy, and others are borrowed */
			json_decref(sequence->documents);
		free(sequence->path);
		free(sequence);
	}
}

bool sequence_suits(const struct sequence *sequence, const struct show *show)
{
	for (; sequence; sequence = sequence->next)
		for (const struct prepared_item *prepared = sequence->items;
			prepared < sequence->items + sequence->loop.count; prepared++)
			if (prepared->state && prepared->painter->suits &&
				!prepared->painter->suits(prepared->state, show))
				return false;
	return true;
}

void sequence_list_mentions(const struct sequence *sequence, json_t *names)
{
	for (; sequence; sequence = sequence->next)
		for (const struct prepared_item *prepared = sequence->items;
			prepared < sequence->items + sequence->loop.count; prepared++)
			if (prepared->state && prepared->painter->list_mentions)
				prepared->painter->list_mentions(prepared->state, names);
}

void sequence_report(const struct sequence *sequence, size_t index, const struct show *show,
	const struct error *cause)
{
	struct failure failure = {
		.owner = sequence->owner, .item = sequence->items[index].item, .cause = *cause
	};
	char *path = path_of(sequence, index);

	snprintf(failure.path, sizeof failure.path, "%s", path);
	free(path);
	failures_add(sequence->failures, show, &failure);
}
