#include "server/frontends/mqtt/state.h"

#include <stdlib.h>
#include <string.h>

#include "server/frontends/mqtt/commands.h"
#include "server/frontends/mqtt/topic.h"

#define QUOTE(text) #text
#define QUOTE_VALUE(macro) QUOTE(macro)

/* A wall is a device with these entities. Home Assistant puts the wall's topic for each ~. */
static const struct entity {
	const char *component, *key;
	const char *fields[8][2];
} entities[] = {
	{ "light", "light",
		{ { "command_topic", "~/power/set" }, { "state_topic", "~/state" },
			{ "state_value_template", "{{ value_json.power }}" },
			{ "brightness_command_topic", "~/brightness/set" },
			{ "brightness_state_topic", "~/state" },
			{ "brightness_value_template", "{{ value_json.brightness }}" } } },
	{ "select", "playlist",
		{ { "name", "Playlist" }, { "command_topic", "~/playlist/set" },
			{ "state_topic", "~/state" },
			{ "value_template", "{{ value_json.playlist }}" } } },
	{ "sensor", "playing",
		{ { "name", "Playing" }, { "state_topic", "~/state" },
			{ "value_template", "{{ value_json.playing }}" } } },
	{ "notify", "alert",
		{ { "name", "Alert" }, { "command_topic", "~/alert" },
			{ "command_template",
				"{{ {'text': value | string, 'duration_ms': " QUOTE_VALUE(
					PLAIN_ALERT_MS) "} | to_json }}" } } },
	{ "button", "dismiss", { { "name", "Dismiss alerts" }, { "command_topic", "~/dismiss" } } },
};

/* Discovery topics allow only ASCII letters, digits, _ and -, so names go into them as ids. */
static char *discovery_topic(
	const struct mqtt_options *options, const char *component, const char *object)
{
	char server[TOPIC_ID_SIZE];

	return xasprintf("%s/%s/lampwall_%s/%s/config", options->discovery_prefix, component,
		topic_id(options->prefix, server), object);
}

char *state_discovery_filter(const struct mqtt_options *options)
{
	return discovery_topic(options, "+", "+");
}

static void add(json_t *messages, char *topic, json_t *document)
{
	json_object_set_new(messages, topic, document);
	free(topic);
}

static json_t *playlist_names(const struct show *show)
{
	json_t *names = json_array();

	for (size_t i = 0; i < show_count(show, KIND_PLAYLIST); i++)
		json_array_append_new(names,
			json_string(
				((const struct resource *)show_at(show, KIND_PLAYLIST, i))->name));
	return names;
}

static void add_discovery(json_t *messages, const struct mqtt_options *options,
	const struct show *show, const struct screen *screen, const char *base)
{
	char id[TOPIC_ID_SIZE];

	topic_id(base, id);
	for (const struct entity *it = entities; it < entities + ARRAY_LEN(entities); it++) {
		char *object = xasprintf("%s_%s", id, it->key);
		json_t *config = json_pack("{ss sn ss+ ss+ s{s[s+] ss ss ss} s{ss ss}}", "~", base,
			"name", "unique_id", "lampwall_", object, "availability_topic",
			options->prefix, "/status", "device", "identifiers", "lampwall_", id,
			"name", screen->wall->resource.name, "manufacturer", "Lampwall", "model",
			"LED wall", "origin", "name", "Lampwall", "sw_version", LAMPWALL_VERSION);

		for (size_t i = 0; it->fields[i][0]; i++)
			json_object_set_new(
				config, it->fields[i][0], json_string(it->fields[i][1]));
		if (strcmp(it->component, "light") == 0)
			json_object_set_new(config, "brightness_scale", json_integer(100));
		if (strcmp(it->component, "select") == 0)
			json_object_set_new(config, "options", playlist_names(show));
		add(messages, discovery_topic(options, it->component, object), config);
		free(object);
	}
}

static json_t *state_of(const struct screen *screen, int64_t now_us)
{
	const struct wall *wall = screen->wall;
	const struct playlist *playing = screen_at(screen, now_us).slot.playlist;
	const struct alert *alert = screen_alert(screen, now_us).alert;

	return json_pack("{ss si ss? ss? ss?}", "power", wall->blackout ? "OFF" : "ON",
		"brightness", wall->brightness, "playlist", wall->default_playlist, "playing",
		playing ? playing->resource.name : NULL, "alert",
		alert ? alert->resource.name : NULL);
}

json_t *state_messages(
	const struct mqtt_options *options, const struct snapshot *snapshot, int64_t now_us)
{
	json_t *messages = json_object();

	for (size_t i = 0; i < snapshot->screens->count; i++) {
		const struct screen *screen = snapshot->screens->at[i];

		if (screen->spare_node)
			continue;

		char *level = topic_escape(screen->wall->resource.name);
		char *base = xasprintf("%s/walls/%s", options->prefix, level);

		if (options->discovery)
			add_discovery(messages, options, snapshot->show, screen, base);
		add(messages, xasprintf("%s/state", base), state_of(screen, now_us));
		free(base);
		free(level);
	}
	return messages;
}
