/* What users can do to the show. Each is one whole edit, whichever way the request came in. */
#pragma once

#include "server/control/control.h"
#include "server/store/files.h"

/* What a successful operation left. The caller holds the resource. */
struct outcome {
	const struct resource *resource;
	bool created;
};

/* Ends an edit by putting a resource, which is NULL if making it failed. */
bool edit_end_with(struct edit *edit, const struct resource *resource, struct outcome *outcome,
	struct error *err);

bool operation_put(struct control *control, enum kind_id kind, const char *name, json_t *document,
	struct outcome *outcome, struct error *err);
bool operation_patch(struct control *control, enum kind_id kind, const char *name, json_t *patch,
	struct outcome *outcome, struct error *err);
bool operation_delete(
	struct control *control, enum kind_id kind, const char *name, struct error *err);

/* A duration is stored as the instant that it leads to, so that a restart does not prolong it. */
bool operation_put_variable(struct control *control, const char *name, json_t *document,
	struct outcome *outcome, struct error *err);
/* Adds an array of items to the end of a playlist, which is made if it is missing. */
bool operation_append_items(struct control *control, const char *playlist, json_t *items,
	struct outcome *outcome, struct error *err);
/* Takes a finished upload, if it can be played. */
bool operation_put_media(struct control *control, const char *name, struct upload *upload,
	struct outcome *outcome, struct error *err);
/* Starts an item of the playlist that is playing. The request is {"index": N}. */
bool operation_jump(struct control *control, const char *wall, json_t *request, struct error *err);

enum panel_change {
	PANEL_PUT,
	PANEL_PATCH,
	PANEL_DELETE,
};

/* The outcome's resource is the wall. */
bool operation_change_panel(struct control *control, const char *wall, int64_t number,
	enum panel_change change, json_t *fields, struct outcome *outcome, struct error *err);
