#include "server/frontends/serial/console.h"

#include <string.h>
#include <strings.h>

#include "server/frontends/serial/columns.h"
#include "server/frontends/sign.h"

#define PLAYLIST "serial"

struct order {
	struct console *console;
	const struct wall *wall;
	json_t *style; /* a text item to change, which is kept if the order succeeds */
	json_t *rows;  /* borrowed from the picture that is showing, if one is */
	struct error *err;
};

/* Saves a picture of these rows, or the text if there are none. */
static bool save(struct order *order, json_t *rows)
{
	json_t *document = json_pack("{s[O]}", "items", order->style);
	/* Beneath a picture the options are not stored, but must still be right. */
	struct resource *checked = resource_create(KIND_PLAYLIST, PLAYLIST, document, order->err);
	json_t *color = json_object_get(order->style, "color");
	struct outcome outcome = { 0 };

	if (rows)
		json_array_set_new(json_object_get(document, "items"), 0,
			json_pack("{ss sO so*}", "type", "bitmap", "rows", rows, "palette",
				color ? json_pack("{sO}", "#", color) : NULL));

	bool ok = checked &&
		operation_put(&order->console->control, KIND_PLAYLIST, PLAYLIST, document, &outcome,
			order->err);

	if (ok)
		resource_release(outcome.resource);
	resource_release(checked);
	json_decref(document);
	return ok || error_unwrap(order->err, "items[0]");
}

static bool play(struct order *order)
{
	return sign_play(
		&order->console->control, order->wall->resource.name, PLAYLIST, 0, order->err);
}

static bool show_text(struct order *order, const char *text)
{
	bool repeated = !order->rows && order->wall->default_playlist &&
		strcmp(order->wall->default_playlist, PLAYLIST) == 0 &&
		strcmp(json_string_value(json_object_get(order->style, "text")), text) == 0;

	json_object_set_new(order->style, "text", json_string(text));
	/* A till that repeats its line must not keep a scroll from ever finishing. */
	return save(order, NULL) && (repeated || play(order));
}

static bool show_picture(struct order *order, struct bytes picture)
{
	json_t *rows = columns_to_rows(picture, order->wall->width, order->wall->height,
		order->console->options->lit, order->err);
	bool ok = rows && save(order, rows) && play(order);

	json_decref(rows);
	return ok;
}

static bool obey_text(struct order *order, const char *name, char *value)
{
	return show_text(order, value);
}

static bool obey_clear(struct order *order, const char *name, char *value)
{
	if (*value)
		return error_set(
			order->err, ERROR_INVALID, "!clear takes no value. Send it alone.");
	return show_text(order, "");
}

static bool obey_option(struct order *order, const char *name, char *value)
{
	if (*value)
		json_object_set_new(order->style, name, sign_value(value));
	else
		json_object_del(order->style, name);
	return save(order, order->rows);
}

static bool obey_picture(struct order *order, const char *name, char *value)
{
	struct bytes picture;

	return columns_from_hex(value, &picture, order->err) && show_picture(order, picture);
}

/* The parser takes the well-formed ones. */
static bool obey_bytes(struct order *order, const char *name, char *value)
{
	return error_set(order->err, ERROR_INVALID,
		"Write !bytes, a count from 1 to %d, a colon, the bytes and a line end.",
		PARSER_MAX_PICTURE);
}

static const struct command {
	const char *name;
	bool (*obey)(struct order *order, const char *name, char *value);
	sign_setter *set; /* in its place */
} commands[] = {
	{ "text", .obey = obey_text },
	{ "clear", .obey = obey_clear },
	{ "picture", .obey = obey_picture },
	{ "bytes", .obey = obey_bytes },
	{ "color", .obey = obey_option },
	{ "effect", .obey = obey_option },
	{ "speed", .obey = obey_option },
	{ "font", .obey = obey_option },
	{ "size", .obey = obey_option },
	{ "align", .obey = obey_option },
	{ "brightness", .set = sign_set_brightness },
	{ "power", .set = sign_set_power },
	{ "playlist", .set = sign_set_playlist },
};

static bool obey_command(struct order *order, char *line)
{
	char *value = line + strcspn(line, " =");

	if (*value)
		*value++ = '\0';
	value = sign_trim(value);
	for (const struct command *it = commands; it < commands + ARRAY_LEN(commands); it++)
		if (strcasecmp(line, it->name) == 0)
			return it->obey ? it->obey(order, it->name, value)
					: it->set(&order->console->control,
						  order->wall->resource.name, value, order->err);
	error_format(order->err, ERROR_INVALID, "There is no command !%.40s. Use", line);
	for (size_t i = 0; i < ARRAY_LEN(commands); i++) {
		struct error so_far = *order->err;

		error_format(order->err, so_far.code, "%s !%s%s", so_far.message, commands[i].name,
			i + 1 < ARRAY_LEN(commands) ? ","
						    : "; or !text for text that starts with !.");
	}
	return false;
}

/* The stored item comes first, so that options survive a restart and follow the dashboard. */
static void recall(struct order *order, const struct show *show)
{
	const struct playlist *playlist = show_find_playlist(show, PLAYLIST);
	json_t *item =
		playlist && playlist->items.count ? playlist_item_document(playlist, 0) : NULL;
	json_t *last =
		item && playlist->items.at[0].type == ITEM_TEXT ? item : order->console->style;
	json_t *color = json_object_get(json_object_get(item, "palette"), "#");

	order->rows = json_object_get(item, "rows");
	order->style =
		last ? json_deep_copy(last) : json_pack("{ss ss}", "type", "text", "text", "");
	if (color)
		json_object_set_new(order->style, "color", json_deep_copy(color));
}

static bool obey(struct order *order, struct parsed message)
{
	if (!message.line)
		return show_picture(order, message.picture);
	return message.line[0] == '!' ? obey_command(order, message.line + 1)
				      : show_text(order, message.line);
}

bool console_obey(struct console *console, struct parsed message, struct error *err)
{
	if (message.fault)
		return error_set(err, ERROR_MALFORMED, "%s", message.fault);

	const struct snapshot *snapshot = control_snapshot(&console->control);
	struct order order = {
		.console = console,
		.wall = sign_wall(snapshot->show, console->options->wall, "--serial-wall", err),
		.err = err,
	};

	recall(&order, snapshot->show);

	bool ok = order.wall && obey(&order, message);

	json_decref(ok ? console->style : order.style);
	if (ok)
		console->style = order.style;
	snapshot_release(snapshot);
	return ok;
}

void console_finish(struct console *console)
{
	json_decref(console->style);
}
