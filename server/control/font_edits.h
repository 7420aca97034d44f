/* Edits to fonts. Each stores a new file, so that what a wall is drawing from never changes. */
#pragma once

#include "server/control/operations.h"

bool font_edit_upload(struct control *control, const char *name, struct upload *upload,
	struct outcome *outcome, struct error *err);
/* A new pixel font, from {"copy": NAME} or {"height", "ascent"}. */
bool font_edit_create(struct control *control, const char *name, json_t *request,
	struct outcome *outcome, struct error *err);
/* A NULL `glyph` removes it. Otherwise the caller owns *saved, the glyph as it now stands. */
bool font_edit_glyph(struct control *control, const char *name, uint32_t code, json_t *glyph,
	json_t **saved, bool *created, struct error *err);
/* Refuses the name of a built-in font. */
bool font_check_editable(const char *name, struct error *err);
