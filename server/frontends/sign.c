#include "server/frontends/sign.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "proto/base/text.h"
#include "proto/os/clock.h"

const struct wall *sign_wall(
	const struct show *show, const char *name, const char *flag, struct error *err)
{
	size_t count = show_count(show, KIND_WALL);

	if (name)
		return show_need_wall(show, name, err);
	if (count == 1)
		return show_wall_at(show, 0);
	if (count == 0)
		error_format(err, ERROR_NOT_FOUND, "There is no wall yet. Add one first.");
	else
		error_format(err, ERROR_CONFLICT, "There are %zu walls. Choose one with %s.", count,
			flag);
	return NULL;
}

bool sign_set(struct control *control, const char *wall, const char *field, json_t *value,
	struct error *err)
{
	json_t *patch = json_pack("{so}", field, value);
	struct outcome outcome;
	bool ok = operation_patch(control, KIND_WALL, wall, patch, &outcome, err);

	if (ok)
		resource_release(outcome.resource);
	json_decref(patch);
	return ok;
}

bool sign_play(struct control *control, const char *wall, const char *playlist, size_t index,
	struct error *err)
{
	if (!sign_set_playlist(control, wall, playlist, err))
		return false;

	const struct snapshot *snapshot = control_snapshot(control);
	const struct screen *screen = snapshot_screen(snapshot, wall);
	struct screen_state now =
		screen ? screen_at(screen, clock_calendar_us()) : (struct screen_state){ 0 };
	bool playing = now.program && strcmp(now.slot.playlist->resource.name, playlist) == 0 &&
		index < now.slot.playlist->items.count;
	json_t *request = json_pack("{sI}", "index", (json_int_t)index);
	bool ok = !playing || operation_jump(control, wall, request, err);

	json_decref(request);
	snapshot_release(snapshot);
	return ok;
}

bool sign_set_power(struct control *control, const char *wall, const char *word, struct error *err)
{
	static const char *const words[] = { "on", "off", "true", "false", "1", "0" };

	for (size_t i = 0; i < ARRAY_LEN(words); i++)
		if (strcasecmp(word, words[i]) == 0)
			return sign_set(control, wall, "blackout", json_boolean(i % 2), err);
	return error_set(err, ERROR_INVALID, "power is \"%.40s\". Use on or off.", word);
}

bool sign_set_brightness(
	struct control *control, const char *wall, const char *word, struct error *err)
{
	return sign_set(control, wall, "brightness", sign_value(word), err);
}

bool sign_set_playlist(
	struct control *control, const char *wall, const char *word, struct error *err)
{
	return sign_set(
		control, wall, "default_playlist", *word ? json_string(word) : json_null(), err);
}

json_t *sign_value(const char *word)
{
	int64_t whole;
	char *end;
	double real = strtod(word, &end);
	bool decimal = *word && !*end && !word[strspn(word, "+-.0123456789eE")] && isfinite(real);

	if (text_to_int(word, &whole))
		return json_integer(whole);
	return decimal ? json_real(real) : json_string(word);
}

char *sign_trim(char *text)
{
	static const char blanks[] = " \t\r\n";
	size_t length = strlen(text);

	while (length > 0 && strchr(blanks, text[length - 1]))
		text[--length] = '\0';
	return text + strspn(text, blanks);
}
