#include "server/render/take.h"

#include <string.h>

/* A playhead stores a place as a JSON number. */
#define PLACE_MASK ((UINT64_C(1) << 52) - 1)

struct take take_outermost(const struct score *score, int64_t origin_us)
{
	return (struct take){ .score = score, .loop = score->loop, .origin_us = origin_us };
}

/* With nothing to take turns with, an item's layers each loop at their own pace for ever. */
static bool is_endless(const struct take *take)
{
	return take->loop.count == 1 && !take->score->acts[0].item->duration_ms;
}

struct take take_within(
	const struct take *outer, struct cue cue, size_t layer, const struct playhead *head)
{
	struct take take = take_outermost(outer->score->acts[cue.index].layers.at[layer].score,
		is_endless(outer) ? outer->origin_us : cue.start_us);

	take.place =
		(int64_t)(scramble((uint64_t)outer->place + cue.index * ZONES_MAX + layer + 1) &
			PLACE_MASK);
	take.loop.seed +=
		scramble(outer->loop.seed + layer) + (is_endless(outer) ? 0 : (uint64_t)cue.round);
	for (size_t i = 0; head && i < head->pins.count; i++) {
		const struct pin *pin = &head->pins.at[i];

		if (pin->place == take.place && pin->from_us == take.origin_us) {
			take.origin_us = pin->to_us;
			break;
		}
	}
	return take;
}

struct following {
	const struct playhead *head;
	int64_t now_us;
	struct pins *pins;
};

/* One item, before an edit and after it. */
struct pair {
	const struct take *was;
	struct take *is;
	struct cue old, new;
};

static bool follow(const struct following *following, struct take *is, const struct take *was);

static json_t *panes_of(const struct take *take, struct cue cue)
{
	return json_object_get(json_array_get(take->score->documents, cue.index), "zones");
}

/* Which old layer a new one continues. False if it has just been added. */
static bool find_old_layer(const struct pair *pair, size_t layer, size_t *old_layer)
{
	const struct act *old = &pair->was->score->acts[pair->old.index];
	const struct act *new = &pair->is->score->acts[pair->new.index];
	bool same;

	*old_layer = 0;
	if (old->item->type != new->item->type)
		return false;
	if (new->item->type == ITEM_PLAYLIST)
		return strcmp(old->item->playlist, new->item->playlist) == 0;
	*old_layer = documents_follow(
		panes_of(pair->is, pair->new), layer, panes_of(pair->was, pair->old), &same);
	if (!same && old->layers.count == new->layers.count)
		*old_layer = layer;
	return same || old->layers.count >= new->layers.count;
}

/* Gives each layer's origin. True if any of them keeps its item. */
static bool follow_layers(
	const struct following *following, const struct pair *pair, int64_t *origins_us)
{
	bool kept = false;

	for (size_t i = 0, old; i < pair->is->score->acts[pair->new.index].layers.count; i++) {
		struct take is = take_within(pair->is, pair->new, i, NULL);

		is.origin_us = following->now_us;
		if (find_old_layer(pair, i, &old)) {
			struct take was = take_within(pair->was, pair->old, old, following->head);

			kept |= follow(following, &is, &was);
		}
		origins_us[i] = is.origin_us;
	}
	return kept;
}

/* An item of natural length keeps step with its longest layer. */
static int64_t natural_start_us(const struct act *act, const int64_t *origins_us, int64_t now_us)
{
	int64_t longest_us = 0, start_us = now_us;

	for (size_t i = 0; i < act->layers.count; i++) {
		int64_t length_us = loop_length_us(act->layers.at[i].score->loop);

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

	for (size_t i = 0; i < pair->is->score->acts[pair->new.index].layers.count; i++) {
		struct take unpinned = take_within(pair->is, pair->new, i, NULL);

		if (unpinned.origin_us == origins_us[i])
			continue;
		pins->at = xrealloc(pins->at, pins->count + 1, sizeof *pins->at);
		pins->at[pins->count++] =
			(struct pin){ unpinned.place, unpinned.origin_us, origins_us[i] };
	}
}

/* True if what was playing goes on. */
static bool follow(const struct following *following, struct take *is, const struct take *was)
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
		was->score->documents, pair.old.index, is->score->documents, &kept);

	const struct act *act = &is->score->acts[pair.new.index];

	kept |= follow_layers(following, &pair, origins_us);
	if (act->layers.count > 0 && !act->item->duration_ms)
		pair.new.start_us = natural_start_us(act, origins_us, now_us);
	else if (!kept)
		pair.new.start_us = now_us;
	/* The same item can get shorter: its clip is replaced, the wall is resized, or it fails. */
	pair.new.start_us =
		MAX(pair.new.start_us, now_us - loop_duration_us(is->loop, pair.new.index));
	is->origin_us = loop_origin_us(is->loop, pair.new.index, pair.new.round, pair.new.start_us);
	pin_layers(following, &pair, origins_us);
	return kept;
}

void take_follow(struct take *is, const struct take *was, const struct playhead *head,
	int64_t now_us, struct pins *pins)
{
	follow(&(struct following){ head, now_us, pins }, is, was);
}
