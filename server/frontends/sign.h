/* What the front ends with no JSON of their own share. Every change is one of the operations. */
#pragma once

#include "server/control/operations.h"

/* The wall with this name, or the only wall if `name` is NULL. `flag` is what would name it. */
const struct wall *sign_wall(
	const struct show *show, const char *name, const char *flag, struct error *err);

/* Patches one field of a wall. Takes the value. */
bool sign_set(struct control *control, const char *wall, const char *field, json_t *value,
	struct error *err);
/* Makes a playlist the wall's default and, unless a schedule overrules that, starts an item. */
bool sign_play(struct control *control, const char *wall, const char *playlist, size_t index,
	struct error *err);

/* Each sets the wall from a word of UTF-8. An empty playlist is none. */
typedef bool sign_setter(
	struct control *control, const char *wall, const char *word, struct error *err);
sign_setter sign_set_power, sign_set_brightness, sign_set_playlist;

/* A new number if the word reads as one, and otherwise a string, for a field's own check. */
json_t *sign_value(const char *word);
/* Cuts the white space from both ends, in place. */
char *sign_trim(char *text);
