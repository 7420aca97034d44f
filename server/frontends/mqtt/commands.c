#include "server/frontends/mqtt/commands.h"

#include <stdlib.h>
#include <string.h>

#include "server/control/alerts.h"
#include "server/frontends/mqtt/topic.h"
#include "server/frontends/sign.h"
#include "server/import/body.h"

#define PAYLOAD_MAX_BYTES (1 << 20)

/* Text may start with a {{variable}}. */
static bool is_json(const char *text)
{
	return text[0] == '{' && text[1] != '{';
}

/* An object as the API takes it, or else text for the one field. */
static json_t *request_of(const char *text, const char *field, struct error *err)
{
	if (is_json(text))
		return body_parse((struct bytes){ (const uint8_t *)text, strlen(text) }, err);
	return json_pack("{ss}", field, text);
}

static bool finish(bool ok, json_t *request, const struct outcome *outcome)
{
	if (ok)
		resource_release(outcome->resource);
	json_decref(request);
	return ok;
}

static bool raise_alert(
	struct control *control, const char *wall, const char *text, struct error *err)
{
	if (!*text)
		return error_set(
			err, ERROR_INVALID, "The alert is empty. Send text or a JSON object.");

	json_t *request = request_of(text, "text", err);
	struct outcome outcome;

	if (!is_json(text))
		json_object_set_new(request, "duration_ms", json_integer(PLAIN_ALERT_MS));
	return finish(request && operation_alert(control, wall, NULL, request, &outcome, err),
		request, &outcome);
}

static bool dismiss_all(
	struct control *control, const char *wall, const char *text, struct error *err)
{
	return operation_dismiss_alerts(control, wall, err);
}

static bool dismiss_one(
	struct control *control, const char *alert, const char *text, struct error *err)
{
	return operation_delete(control, KIND_ALERT, alert, err);
}

static bool set_variable(
	struct control *control, const char *name, const char *text, struct error *err)
{
	json_t *request = request_of(text, "value", err);
	struct outcome outcome;

	return finish(request && operation_put_variable(control, name, request, &outcome, err),
		request, &outcome);
}

static const struct command {
	const char *filter;
	sign_setter *obey; /* gets the name at the +, or NULL */
	bool one_shot;
} commands[] = {
	{ "walls/+/power/set", sign_set_power, false },
	{ "walls/+/brightness/set", sign_set_brightness, false },
	{ "walls/+/playlist/set", sign_set_playlist, false },
	{ "variables/+/set", set_variable, false },
	{ "walls/+/alert", raise_alert, true },
	{ "alert", raise_alert, true },
	{ "walls/+/dismiss", dismiss_all, true },
	{ "dismiss", dismiss_all, true },
	{ "alerts/+/dismiss", dismiss_one, true },
};

const char *commands_filter(size_t index)
{
	return index < ARRAY_LEN(commands) ? commands[index].filter : NULL;
}

static bool obey(const struct command *command, struct control *control, const char *name,
	struct bytes payload, struct error *err)
{
	if (payload.size > PAYLOAD_MAX_BYTES)
		return error_set(err, ERROR_TOO_LARGE, "The payload is over 1 MiB. Send less.");

	char *text = xasprintf("%.*s", (int)payload.size, payload.size ? (char *)payload.data : "");
	size_t mark = strncmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
	bool ok = strlen(text) == payload.size && text_is_valid(text)
		? command->obey(control, name, sign_trim(text + mark), err)
		: error_set(err, ERROR_MALFORMED, "The payload is not UTF-8. Send it as UTF-8.");

	free(text);
	return ok;
}

bool commands_obey(struct control *control, const char *topic, struct bytes payload,
	enum retention retention, struct error *err)
{
	bool retained = retention == RETENTION_YES;
	char name[NAME_SIZE];

	/* This is how a retained message is removed. */
	if (retained && payload.size == 0)
		return true;
	for (const struct command *it = commands; it < commands + ARRAY_LEN(commands); it++) {
		if (!topic_match(it->filter, topic, name))
			continue;
		if (retained && it->one_shot)
			return error_set(err, ERROR_INVALID,
				"A retained command would repeat at each connection, so it was not "
				"carried out. Send it without retain.");
		if (retention == RETENTION_UNKNOWN && payload.size == 0)
			return error_set(err, ERROR_INVALID,
				"In MQTT 3.1.1 an empty payload may only be removing a retained "
				"message, so it was not carried out. Send a space.");
		return obey(it, control, strchr(it->filter, '+') ? name : NULL, payload, err);
	}
	return true;
}
