#include "server/render/playback.h"

#include <string.h>

/* A playhead stores a place as a JSON number. */
#define PLACE_MASK ((UINT64_C(1) << 52) - 1)

struct playback playback_outermost(const struct sequence *sequence, int64_t origin_us)
{
	return (struct playback){
		.sequence = sequence, .loop = sequence->loop, .origin_us = origin_us
	};
}

/* With nothing to take turns with, an item's layers each loop at their own pace for ever. */
static bool is_endless(const struct playback *playback)
{
	return playback->loop.count == 1 && !playback->sequence->items[0].item->duration_ms;
}

struct playback playback_within(
	const struct playback *outer, struct cue cue, size_t layer, const struct playhead *head)
{
	struct playback playback =
		playback_outermost(outer->sequence->items[cue.index].layers.at[layer].sequence,
			is_endless(outer) ? outer->origin_us : cue.start_us);

	playback.place =
		(int64_t)(scramble((uint64_t)outer->place + cue.index * ZONES_MAX + layer + 1) &
			PLACE_MASK);
	playback.loop.seed +=
		scramble(outer->loop.seed + layer) + (is_endless(outer) ? 0 : (uint64_t)cue.round);
	for (size_t i = 0; head && i < head->pins.count; i++) {
		const struct pin *pin = &head->pins.at[i];

		if (pin->place == playback.place && pin->from_us == playback.origin_us) {
			playback.origin_us = pin->to_us;
			break;
		}
	}
	return playback;
}

struct following {
	const struct playhead *head;
	int64_t now_us;
	struct pins *pins;
};

/* One item, before an edit and after it. */
struct pair {
	const struct playback *was;
	struct playback *is;
	struct cue old, new;
};

static bool follow(
	const struct following *following, struct playback *is, const struct playback *was);

static json_t *zones_of(const struct playback *playback, struct cue cue)
{
	return json_object_get(json_array_get(playback->sequence->documents, cue.index), "zones");
}

/* Which old layer a new one continues. False if it has just been added. */
static bool find_old_layer(const struct pair *pair, size_t layer, size_t *old_layer)
{
	const struct prepared_item *old = &pair->was->sequence->items[pair->old.index];
	const struct prepared_item *new = &pair->is->sequence->items[pair->new.index];
	bool same;

	*old_layer = 0;
	if (old->item->type != new->item->type)
		return false;
	if (new->item->type == ITEM_PLAYLIST)
		return strcmp(old->item->playlist, new->item->playlist) == 0;
	*old_layer = documents_follow(
		zones_of(pair->is, pair->new), layer, zones_of(pair->was, pair->old), &same);
	if (!same && old->layers.count == new->layers.count)
		*old_layer = layer;
	return same || old->layers.count >= new->layers.count;
}

/* Gives each layer's origin. True if any of them keeps its item. */
static bool follow_layers(
	const struct following *following, const struct pair *pair, int64_t *origins_us)
{
	bool kept = false;

	for (size_t i = 0, old; i < pair->is->sequence->items[pair->new.index].layers.count; i++) {
		struct playback is = playback_within(pair->is, pair->new, i, NULL);

		is.origin_us = following->now_us;
		if (find_old_layer(pair, i, &old)) {
			struct playback was =
				playback_within(pair->was, pair->old, old, following->head);

			kept |= follow(following, &is, &was);
		}
		origins_us[i] = is.origin_us;
	}
	return kept;
}

/* An item of natural length keeps step with its longest layer. */
static int64_t natural_start_us(
	const struct prepared_item *prepared, const int64_t *origins_us, int64_t now_us)
{
	int64_t longest_us = 0, start_us = now_us;

	for (size_t i = 0; i < prepared->layers.count; i++) {
		int64_t length_us = loop_length_us(prepared->layers.at[i].sequence->loop);

		if (length_us > longest_us) {
			longest_us = length_us;
			start_us = now_us - floor_mod(now_us - origins_us[i], length_us);
		}
	}
	return start_us;
}

static void pin_layers(
	const struct following *following, const struct pair *pair, const int64_t *origins_us)
{
	struct pins *pins = following->pins;

	for (size_t i = 0; i < pair->is->sequence->items[pair->new.index].layers.count; i++) {
		struct playback unpinned = playback_within(pair->is, pair->new, i, NULL);

		if (unpinned.origin_us == origins_us[i])
			continue;
		pins->at = xrealloc(pins->at, pins->count + 1, sizeof *pins->at);
		pins->at[pins->count++] =
			(struct pin){ unpinned.place, unpinned.origin_us, origins_us[i] };
	}
}

/* True if what was playing goes on. */
static bool follow(
	const struct following *following, struct playback *is, const struct playback *was)
{
	struct pair pair = { .was = was, .is = is };
	int64_t now_us = following->now_us, origins_us[ZONES_MAX] = { 0 };
	bool kept;

	is->origin_us = now_us;
	if (loop_length_us(is->loop) == 0 ||
		!loop_cue(was->loop, was->origin_us, now_us, &pair.old))
		return false;
	pair.new = pair.old;
	pair.new.index = documents_follow(
		was->sequence->documents, pair.old.index, is->sequence->documents, &kept);

	const struct prepared_item *prepared = &is->sequence->items[pair.new.index];

	kept |= follow_layers(following, &pair, origins_us);
	if (prepared->layers.count > 0 && !prepared->item->duration_ms)
		pair.new.start_us = natural_start_us(prepared, origins_us, now_us);
	else if (!kept)
		pair.new.start_us = now_us;
	/* The same item can get shorter: its clip is replaced, the wall is resized, or it fails. */
	pair.new.start_us =
		MAX(pair.new.start_us, now_us - loop_duration_us(is->loop, pair.new.index));
	is->origin_us = loop_origin_us(is->loop, pair.new.index, pair.new.round, pair.new.start_us);
	pin_layers(following, &pair, origins_us);
	return kept;
}

void playback_follow(struct playback *is, const struct playback *was, const struct playhead *head,
	int64_t now_us, struct pins *pins)
{
	follow(&(struct following){ head, now_us, pins }, is, was);
}
