#include "server/frontends/keyboard/shelf.h"

#include "server/frontends/sign.h"

#define PLAYLIST "keyboard"

static int choice_of(const struct dial *dial, const json_t *item)
{
	int choice = -1;

	for (int i = 0; i < dial->count; i++) {
		json_t *value = sign_value(dial->values[i]);

		if (json_equal(value, json_object_get(item, dial->field)))
			choice = i;
		json_decref(value);
	}
	return choice;
}

bool shelf_take(const struct show *show, int index, struct loan *loan, struct wording *message,
	struct error *err)
{
	const struct playlist *playlist = show_find_playlist(show, PLAYLIST);

	loan_finish(loan);
	*loan = (struct loan){ .place = SIZE_MAX };
	for (size_t i = 0; playlist && i < playlist->items.count && !loan->item; i++) {
		if (playlist->items.at[i].type != ITEM_TEXT)
			continue;
		if (loan->index == index)
			*loan = (struct loan){ json_deep_copy(playlist_item_document(playlist, i)),
				i, index };
		else
			loan->index++;
	}
	if (!loan->item)
		loan->item = json_pack(
			"{ss ss ss si}", "type", "text", "text", "", "color", "red", "speed", 15);
	for (int id = 0; id < DIAL_COUNT; id++)
		message->choices[id] = choice_of(&dials[id], loan->item);
	return wording_set_text(message, json_string_value(json_object_get(loan->item, "text"))) ||
		error_set(err, ERROR_TOO_LARGE,
			"Message %d has over %d characters. Edit it in the dashboard.", index + 1,
			EDITOR_MAX_CHARS);
}

static json_t *item_of(const struct loan *loan, const struct wording *message)
{
	json_t *item = json_copy(loan->item);
	char text[EDITOR_TEXT_SIZE];

	json_object_set_new(item, "text", json_string(wording_text(message, text)));
	for (int id = 0; id < DIAL_COUNT; id++)
		if (message->choices[id] >= 0)
			json_object_set_new(item, dials[id].field,
				sign_value(dials[id].values[message->choices[id]]));
	return item;
}

/* Where the item is now. If someone has changed it, both versions stay: this one goes last. */
static size_t place_of(const struct loan *loan, const json_t *items)
{
	size_t place = 0;

	if (loan->place == SIZE_MAX)
		return json_array_size(items);
	if (json_equal(json_array_get(items, loan->place), loan->item))
		return loan->place;
	while (place < json_array_size(items) &&
		!json_equal(json_array_get(items, place), loan->item))
		place++;
	return place;
}

bool shelf_put(struct control *control, const char *wall, const struct loan *loan,
	const struct wording *message, struct error *err)
{
	if (message->length == 0 && loan->place == SIZE_MAX)
		return true;

	struct edit edit = edit_begin(control);
	const struct resource *old = show_find(edit.draft, KIND_PLAYLIST, PLAYLIST);
	json_t *document = old ? json_deep_copy(old->document) : json_pack("{s[]}", "items");
	json_t *items = json_object_get(document, "items");
	size_t place = place_of(loan, items);
	struct outcome outcome;

	json_array_remove(items, place);
	if (message->length)
		json_array_insert_new(items, place, item_of(loan, message));

	bool ok = edit_end_with(
		&edit, resource_create(KIND_PLAYLIST, PLAYLIST, document, err), &outcome, err);

	if (ok)
		resource_release(outcome.resource);
	json_decref(document);
	return ok && sign_play(control, wall, PLAYLIST, place, err);
}

void loan_finish(struct loan *loan)
{
	json_decref(loan->item);
	loan->item = NULL;
}
