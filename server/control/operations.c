#include "server/control/operations.h"

#include <inttypes.h>
#include <limits.h>

#include "proto/base/text.h"
#include "proto/os/clock.h"
#include "server/control/playheads.h"
#include "server/media/probe.h"
#include "server/time/instant.h"
#include "server/values/variable.h"

bool edit_end_with(struct edit *edit, const struct resource *resource, struct outcome *outcome,
	struct error *err)
{
	if (!resource)
		return edit_end(edit, false, err);
	outcome->created = !show_find(edit->draft, resource->kind, resource->name);
	outcome->resource = resource;
	if (edit_end(edit, show_put(edit->draft, resource_hold(resource)), err))
		return true;
	resource_release(resource);
	return false;
}

bool operation_put(struct control *control, enum kind_id kind, const char *name, json_t *document,
	struct outcome *outcome, struct error *err)
{
	const struct resource *resource = resource_create(kind, name, document, err);
	struct edit edit = edit_begin_for(control, kinds[kind]->state);

	return edit_end_with(&edit, resource, outcome, err);
}

bool operation_patch(struct control *control, enum kind_id kind, const char *name, json_t *patch,
	struct outcome *outcome, struct error *err)
{
	struct edit edit = edit_begin_for(control, kinds[kind]->state);
	const struct resource *old = show_need(edit.draft, kind, name, err);

	return edit_end_with(&edit, old ? resource_patch(old, patch, err) : NULL, outcome, err);
}

bool operation_delete(
	struct control *control, enum kind_id kind, const char *name, struct error *err)
{
	struct edit edit = edit_begin_for(control, kinds[kind]->state);

	return edit_end(&edit, show_remove(edit.draft, kind, name, err), err);
}

bool operation_put_variable(struct control *control, const char *name, json_t *document,
	struct outcome *outcome, struct error *err)
{
	struct resource *asked = resource_create(KIND_VARIABLE, name, document, err);

	if (!asked)
		return false;

	int64_t duration_ms = ((const struct variable *)asked)->duration_ms;

	resource_release(asked);
	if (duration_ms) {
		json_object_del(document, "duration_ms");
		json_object_set_new(document, "expires",
			instant_json((clock_calendar_us() / US_PER_MS + duration_ms) * US_PER_MS));
	}
	return operation_put(control, KIND_VARIABLE, name, document, outcome, err);
}

bool operation_append_items(struct control *control, const char *playlist, json_t *items,
	struct outcome *outcome, struct error *err)
{
	struct edit edit = edit_begin(control);
	const struct resource *old = show_find(edit.draft, KIND_PLAYLIST, playlist);
	json_t *document = old ? json_deep_copy(old->document) : json_pack("{s[]}", "items");

	json_array_extend(json_object_get(document, "items"), items);

	const struct resource *longer = resource_create(KIND_PLAYLIST, playlist, document, err);

	json_decref(document);
	return edit_end_with(&edit, longer, outcome, err);
}

bool operation_put_media(struct control *control, const char *name, struct upload *upload,
	struct outcome *outcome, struct error *err)
{
	if (!name_check(name, err))
		return false;

	json_t *document = media_probe(upload_path(upload), err);

	if (!document)
		return error_prefix(err, "\"%s\" cannot be played. ", name);
	json_object_set_new(document, "bytes", json_integer(upload_size(upload)));
	json_object_set_new(document, "sha256", json_string(upload_digest(upload)));

	const struct resource *media = resource_create(KIND_MEDIA, name, document, err);
	/* The file is kept within the edit, or another edit could prune it. */
	struct edit edit = edit_begin(control);

	json_decref(document);
	if (media && !upload_keep(upload, err)) {
		resource_release(media);
		media = NULL;
	}
	return edit_end_with(&edit, media, outcome, err);
}

struct jump {
	int index;
};

static const struct shape jump_shape = {
	.noun = "a jump",
	.fields =
		(const struct field[]){
			{ FIELD(struct jump, index, integer), .max = INT_MAX, .required = true },
			{ 0 },
		},
};

bool operation_jump(struct control *control, const char *wall, json_t *request, struct error *err)
{
	struct edit edit = edit_begin(control);
	struct jump jump = { 0 };
	bool ok = show_need_wall(edit.draft, wall, err) &&
		shape_read_plain(&jump_shape, request, &jump, err) &&
		playheads_jump(
			edit.draft, snapshot_screen(edit.base, wall), jump.index, edit.now_us, err);

	return edit_end(&edit, ok, err);
}

static bool check_panel_fields(json_t *fields, int64_t number, struct error *err)
{
	json_t *given = json_object_get(fields, "number");

	if (!json_is_object(fields))
		return reader_refuse_type(&(struct reader){ .err = err }, fields, "object",
			"Describe a panel in curly brackets.");
	return !given || json_number_value(given) == (double)number ||
		reader_refuse(&(struct reader){ .path = "number", .err = err }, ERROR_PATH_MISMATCH,
			given,
			"The path names panel %" PRId64
			"; remove the field, or make the two agree.",
			number);
}

static struct resource *with_panel(const struct wall *wall, int64_t number,
	enum panel_change change, json_t *fields, struct error *err)
{
	const struct panel *old = wall_panel_numbered(wall, number);

	if ((change != PANEL_PUT && !wall_need_panel(wall, number, err)) ||
		(change != PANEL_DELETE && !check_panel_fields(fields, number, err)))
		return NULL;

	json_t *panels = json_deep_copy(json_object_get(wall->resource.document, "panels"));
	json_t *patch = json_pack("{so}", "panels", panels);
	size_t index = old ? (size_t)(old - wall->panels.at) : wall->panels.count;

	if (change != PANEL_PATCH)
		json_array_remove(panels, index);
	if (change == PANEL_PUT)
		json_array_insert_new(
			panels, index, json_pack("{sI}", "number", (json_int_t)number));
	if (change != PANEL_DELETE)
		document_merge(json_array_get(panels, index), fields);

	struct resource *changed = resource_patch(&wall->resource, patch, err);

	json_decref(patch);
	return changed;
}

bool operation_change_panel(struct control *control, const char *wall, int64_t number,
	enum panel_change change, json_t *fields, struct outcome *outcome, struct error *err)
{
	struct edit edit = edit_begin(control);
	const struct wall *old = show_need_wall(edit.draft, wall, err);
	bool existed = old && wall_panel_numbered(old, number);
	bool ok = edit_end_with(
		&edit, old ? with_panel(old, number, change, fields, err) : NULL, outcome, err);

	outcome->created = !existed;
	return ok;
}
