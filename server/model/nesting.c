#include "server/model/nesting.h"

#include "server/model/playlist.h"
#include "server/model/weight.h"
#include "server/resource/show.h"

#define DEPTH_MAX 8
#define BREADTH_MAX 64

struct extent {
	int depth;   /* levels below this one */
	int breadth; /* the most items that play at once */
};

struct survey {
	const struct show *show;
	json_t *known; /* each playlist's extent, so that one used many times is measured once */
	const struct playlist *trail[DEPTH_MAX + 1];
	int trail_length;
	struct error *err;
};

static bool measure_playlist(
	struct survey *survey, const struct playlist *playlist, int level, struct extent *extent);
static bool measure_items(struct survey *survey, const struct item *items, size_t count, int level,
	struct extent *extent);

static void describe_trail(const struct survey *survey, const char *opening)
{
	struct error *err = survey->err;

	error_format(err, ERROR_INVALID, "%s", opening);
	for (int i = 0; i < survey->trail_length; i++)
		error_format(err, ERROR_INVALID, "%s%s\"%s\"", err->message, i ? " → " : "",
			survey->trail[i]->resource.name);
}

static bool check_depth(const struct survey *survey, int depth)
{
	if (depth <= DEPTH_MAX)
		return true;
	describe_trail(survey, "Playlists and zones would nest too deeply, by way of ");
	return error_set(survey->err, ERROR_INVALID, "%s. Use at most %d levels.",
		survey->err->message, DEPTH_MAX);
}

static bool measure_item(
	struct survey *survey, const struct item *item, int level, struct extent *extent)
{
	const struct playlist *nested = item->type == ITEM_PLAYLIST
		? show_find_playlist(survey->show, item->playlist)
		: NULL;
	size_t count = item->type == ITEM_ZONES ? item->zones.list.count : nested != NULL;

	*extent = (struct extent){ .breadth = count == 0 };
	for (size_t i = 0; i < count; i++) {
		struct extent inner;

		if (!check_depth(survey, level + 1) ||
			!(nested ? measure_playlist(survey, nested, level + 1, &inner)
				 : measure_items(survey, item->zones.list.at[i].items.at,
					   item->zones.list.at[i].items.count, level + 1, &inner)))
			return false;
		extent->depth = MAX(extent->depth, inner.depth + 1);
		extent->breadth += inner.breadth;
	}
	return extent->breadth <= BREADTH_MAX ||
		error_set(survey->err, ERROR_INVALID,
			"The playlist \"%s\" would show %d zones at once. Use at most %d.",
			survey->trail[survey->trail_length - 1]->resource.name, extent->breadth,
			BREADTH_MAX);
}

static bool measure_items(struct survey *survey, const struct item *items, size_t count, int level,
	struct extent *extent)
{
	*extent = (struct extent){ .breadth = 1 };
	for (size_t i = 0; i < count; i++) {
		struct extent one;

		if (!measure_item(survey, &items[i], level, &one))
			return false;
		extent->depth = MAX(extent->depth, one.depth);
		extent->breadth = MAX(extent->breadth, one.breadth);
	}
	return true;
}

static bool measure_playlist(
	struct survey *survey, const struct playlist *playlist, int level, struct extent *extent)
{
	const char *name = playlist->resource.name;
	json_t *known = json_object_get(survey->known, name);

	if (known && json_unpack(known, "[ii]", &extent->depth, &extent->breadth) == 0)
		return check_depth(survey, level + extent->depth);
	for (int i = 0; i < survey->trail_length; i++) {
		if (survey->trail[i] != playlist)
			continue;
		describe_trail(survey, "A playlist cannot contain itself: ");
		return error_set(survey->err, ERROR_INVALID,
			"%s → \"%s\". Remove one of those items.", survey->err->message, name);
	}
	survey->trail[survey->trail_length++] = playlist;
	if (!measure_items(survey, playlist->items.at, playlist->items.count, level, extent))
		return false;
	survey->trail_length--;
	json_object_set_new(survey->known, name, json_pack("[ii]", extent->depth, extent->breadth));
	return true;
}

static bool nests_another(const struct resource *playlist)
{
	for (size_t i = 0; i < playlist->references.count; i++)
		if (playlist->references.at[i].kind == KIND_PLAYLIST)
			return true;
	return false;
}

bool nesting_check(const struct resource *playlist, const struct show *show, struct error *err)
{
	struct survey survey = { .show = show, .known = json_object(), .err = err };
	struct extent extent = { 0 };
	const struct playlist *own = (const struct playlist *)playlist;
	bool ok = measure_playlist(&survey, own, 0, &extent) &&
		weight_check(own->items.at, own->items.count, show, err);

	/* One that holds others may have pushed those that hold it past a limit. */
	for (size_t i = 0; ok && extent.depth > 0 && i < show_count(show, KIND_PLAYLIST); i++) {
		const struct playlist *other = show_playlist_at(show, i);

		if (nests_another(&other->resource))
			ok = measure_playlist(&survey, other, 0, &(struct extent){ 0 });
	}
	json_decref(survey.known);
	return ok;
}
