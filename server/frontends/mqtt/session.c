#include "server/frontends/mqtt/session.h"

#include <mqtt_protocol.h>
#include <stdlib.h>
#include <string.h>

#include "proto/base/log.h"
#include "proto/os/clock.h"
#include "server/frontends/mqtt/commands.h"
#include "server/frontends/mqtt/state.h"
#include "server/frontends/mqtt/topic.h"

#define TURN_MS 100
#define GREETING_NS (15 * NS_PER_S)
/* What plays can change with no edit. */
#define REPORT_EVERY_NS NS_PER_S
/* Home Assistant keeps to this one when its discovery prefix is changed. */
#define USUAL_BIRTH_TOPIC "homeassistant/status"

struct session {
	enum session_kind kind;
	const struct mqtt_options *options;
	struct control *control;
	struct mosquitto *client;
	char *status_topic, *birth_topic;
	enum session_end end;
	json_t *retained; /* what the broker has of ours, by topic */
	bool announced;   /* false: everything is to be sent, changed or not */
	uint64_t generation;
	int64_t report_ns;
	struct error *fault; /* the first, which says the most */
};

static void fail(struct session *session, const char *cause)
{
	if (session->fault->code == ERROR_NONE)
		error_format(session->fault, ERROR_UNAVAILABLE, "%s", cause);
}

static void publish(struct session *session, const char *topic, const char *text, bool retain)
{
	mosquitto_publish(session->client, NULL, topic, (int)strlen(text), text, 0, retain);
}

static void publish_json(
	struct session *session, const char *topic, const json_t *document, bool retain)
{
	char *text = json_dumps(document, JSON_COMPACT);

	publish(session, topic, text ? text : "", retain);
	free(text);
}

static bool ends_in(const char *topic, const char *level)
{
	const char *last = strrchr(topic, '/');

	return last && strcmp(last + 1, level) == 0;
}

/* Publishes what differs, and removes what is gone. Takes over `wanted`. */
static void reconcile(struct session *session, json_t *wanted)
{
	bool owes_state = false; /* Home Assistant wants one after each discovery */
	json_t *document;
	const char *topic;

	json_object_foreach(session->retained, topic, document)
		if (!json_object_get(wanted, topic))
			publish(session, topic, "", true);
	json_object_foreach(wanted, topic, document) {
		bool is_state = ends_in(topic, "state");

		if (!session->announced || (is_state && owes_state) ||
			!json_equal(document, json_object_get(session->retained, topic))) {
			publish_json(session, topic, document, true);
			owes_state = !is_state;
		}
	}
	json_decref(session->retained);
	session->retained = wanted;
}

static void report(struct session *session)
{
	const struct snapshot *snapshot = control_snapshot(session->control);
	int64_t now_ns = clock_monotonic_ns();

	if (!session->announced || snapshot->generation != session->generation ||
		now_ns >= session->report_ns) {
		reconcile(session, state_messages(session->options, snapshot, clock_calendar_us()));
		session->generation = snapshot->generation;
		session->report_ns = now_ns + REPORT_EVERY_NS;
	}
	snapshot_release(snapshot);
	/* Last, so that no entity is available before it has a state. */
	if (!session->announced)
		publish(session, session->status_topic, "online", true);
	session->announced = true;
}

/* Frees the filter. Without MQTT 5's option, a live message loses its retain flag. */
static void subscribe(struct session *session, char *filter)
{
	int options = MQTT_SUB_OPT_RETAIN_AS_PUBLISHED | MQTT_SUB_OPT_NO_LOCAL;

	mosquitto_subscribe_v5(
		session->client, NULL, filter, 1, session->kind == SESSION_V5 ? options : 0, NULL);
	free(filter);
}

static void subscribe_to_all(struct session *session)
{
	const char *prefix = session->options->prefix;

	for (size_t i = 0; commands_filter(i); i++)
		subscribe(session, xasprintf("%s/%s", prefix, commands_filter(i)));
	/* Our own, to find those of walls that were deleted while we were away. */
	subscribe(session, xasprintf("%s/walls/+/state", prefix));
	subscribe(session, state_discovery_filter(session->options));
	if (!session->options->discovery)
		return;
	/* With no options, so that only an old birth message is marked as retained. */
	mosquitto_subscribe(session->client, NULL, session->birth_topic, 0);
	if (strcmp(session->birth_topic, USUAL_BIRTH_TOPIC) != 0)
		mosquitto_subscribe(session->client, NULL, USUAL_BIRTH_TOPIC, 0);
}

static void take_refusal(struct session *session, int code)
{
	static const int reasons[] = {
		[CONNACK_REFUSED_PROTOCOL_VERSION] = MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION,
		[CONNACK_REFUSED_IDENTIFIER_REJECTED] = MQTT_RC_CLIENTID_NOT_VALID,
		[CONNACK_REFUSED_SERVER_UNAVAILABLE] = MQTT_RC_SERVER_UNAVAILABLE,
		[CONNACK_REFUSED_BAD_USERNAME_PASSWORD] = MQTT_RC_BAD_USERNAME_OR_PASSWORD,
		[CONNACK_REFUSED_NOT_AUTHORIZED] = MQTT_RC_NOT_AUTHORIZED,
	};
	int reason = (size_t)code < ARRAY_LEN(reasons) ? reasons[code] : code;
	bool version = reason == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION;

	session->end = version ? SESSION_WRONG_VERSION : SESSION_REFUSED;
	error_format(session->fault, ERROR_UNAVAILABLE, "It refused: %s. %s",
		mosquitto_reason_string(reason),
		version ? "Use a broker that speaks MQTT 5 or 3.1.1."
			: "Check mqtt-user and its password.");
}

static void on_connect(struct mosquitto *client, void *context, int code)
{
	struct session *session = context;

	if (code != MQTT_RC_SUCCESS) {
		take_refusal(session, code);
		return;
	}
	session->end = SESSION_ADMITTED;
	if (session->kind == SESSION_V311_TRIAL)
		return;
	log_info("Connected to the MQTT broker %s with MQTT %s", session->options->broker,
		session->kind == SESSION_V5 ? "5" : "3.1.1");
	subscribe_to_all(session);
}

static void refuse(struct session *session, const char *topic, const struct error *err)
{
	char *errors = xasprintf("%s/error", session->options->prefix);
	json_t *problem = json_pack("{ss ss ss so}", "topic", topic, "detail", err->message, "code",
		error_name(err->code), "args", error_args(err));

	log_warn("Refused %s: %s", topic, err->message);
	publish_json(session, errors, problem, false);
	json_decref(problem);
	free(errors);
}

static void obey(struct session *session, const struct mosquitto_message *message)
{
	const char *topic = message->topic, *prefix = session->options->prefix;
	size_t length = strlen(prefix);
	enum retention unmarked = session->kind == SESSION_V5 ? RETENTION_NO : RETENTION_UNKNOWN;
	struct error err;

	if (strncmp(topic, prefix, length) == 0 && topic[length] == '/' &&
		!commands_obey(session->control, topic + length + 1,
			(struct bytes){ message->payload, message->payloadlen },
			message->retain ? RETENTION_YES : unmarked, &err))
		refuse(session, topic, &err);
}

/* Our own status is none, even under Home Assistant's prefix: each would call for another. */
static bool is_birth(const struct session *session, const struct mosquitto_message *message)
{
	const char *topic = message->topic;

	return (strcmp(topic, session->birth_topic) == 0 ||
		       strcmp(topic, USUAL_BIRTH_TOPIC) == 0) &&
		strcmp(topic, session->status_topic) != 0 && !message->retain &&
		message->payloadlen && strcmp(message->payload, "online") == 0;
}

static void on_message(
	struct mosquitto *client, void *context, const struct mosquitto_message *message)
{
	struct session *session = context;
	const char *topic = message->topic;

	if (is_birth(session, message))
		session->announced = false;
	else if (!ends_in(topic, "state") && !ends_in(topic, "config"))
		obey(session, message);
	else if (message->payloadlen && !json_object_get(session->retained, topic))
		json_object_set_new(session->retained, topic, json_null());
}

/* The library's own account says more than its codes do. */
static void on_log(struct mosquitto *client, void *context, int level, const char *text)
{
	if (level == MOSQ_LOG_ERR)
		fail(context, text);
}

static int dial(struct session *session, const struct broker *broker)
{
	struct mosquitto *client = session->client;

	mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION,
		session->kind == SESSION_V5 ? MQTT_PROTOCOL_V5 : MQTT_PROTOCOL_V311);
	mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
	mosquitto_connect_callback_set(client, on_connect);
	mosquitto_message_callback_set(client, on_message);
	mosquitto_log_callback_set(client, on_log);
	mosquitto_will_set(client, session->status_topic, strlen("offline"), "offline", 1, true);
	return broker_dial(broker, client);
}

static void await_greeting(struct session *session, int64_t deadline_ns)
{
	if (broker_has_hung_up(session->client)) {
		fail(session, "It refused the connection, or closed it. Check the port.");
	} else if (clock_monotonic_ns() > deadline_ns) {
		session->end = SESSION_SILENT;
		fail(session, "It does not answer.");
	}
}

static void converse(
	struct session *session, const struct broker *broker, const atomic_bool *stopping)
{
	int64_t deadline_ns = clock_monotonic_ns() + GREETING_NS;
	int code = session->client ? dial(session, broker) : MOSQ_ERR_ERRNO;

	while (!code && !session->fault->code && !*stopping) {
		code = mosquitto_loop(session->client, TURN_MS, 1);
		if (code)
			break;
		if (session->end != SESSION_ADMITTED)
			await_greeting(session, deadline_ns);
		else if (session->kind == SESSION_V311_TRIAL)
			break;
		else
			report(session);
	}
	if (code)
		fail(session, mosquitto_strerror(code));
	/* A goodbye in 3.1.1 would cancel the will, so there the socket is just closed. */
	else if (session->end == SESSION_ADMITTED && session->kind == SESSION_V5)
		mosquitto_disconnect_v5(session->client, MQTT_RC_DISCONNECT_WITH_WILL_MSG, NULL);
}

enum session_end session_hold(enum session_kind kind, const struct broker *broker,
	struct control *control, const atomic_bool *stopping, struct error *fault)
{
	const struct mqtt_options *options = broker->options;
	struct session session = {
		.kind = kind,
		.options = options,
		.control = control,
		.status_topic = xasprintf("%s/status", options->prefix),
		.birth_topic = xasprintf("%s/status", options->discovery_prefix),
		.end = SESSION_DROPPED,
		.retained = json_object(),
		.fault = fault,
	};
	char id[TOPIC_ID_SIZE];
	/* Always the same, so that a dead connection's will comes before our "online". */
	char *name = xasprintf("lampwall%s", topic_id(options->prefix, id));

	*fault = (struct error){ 0 };
	session.client = mosquitto_new(name, true, &session);
	converse(&session, broker, stopping);
	mosquitto_destroy(session.client);
	json_decref(session.retained);
	free(session.birth_topic);
	free(session.status_topic);
	free(name);
	return session.end;
}
