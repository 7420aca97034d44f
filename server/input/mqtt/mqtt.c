#include "server/input/mqtt/mqtt.h"

#include <mqtt_protocol.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "proto/clock.h"
#include "proto/log.h"
#include "server/input/mqtt/broker.h"
#include "server/input/mqtt/commands.h"
#include "server/input/mqtt/state.h"
#include "server/input/mqtt/topic.h"

#define TURN_MS 100
#define GREETING_NS (15 * NS_PER_S)
/* What plays can change with no edit. */
#define REPORT_EVERY_NS NS_PER_S
#define FIRST_RETRY_NS (250 * NS_PER_MS)
#define LONGEST_RETRY_NS (15 * NS_PER_S)

struct mqtt {
	const struct mqtt_options *options;
	struct broker broker;
	struct control control;
	char *status_topic;
	pthread_t thread;
	atomic_bool stopping;
	struct error told[2]; /* the last faults, so that a lasting one is logged once */
};

/* One connection. Nothing carries over to the next, so nothing stale is ever sent. */
struct session {
	struct mqtt *mqtt;
	struct mosquitto *client;
	bool connected;
	json_t *retained; /* what the broker has of ours, by topic */
	uint64_t generation;
	int64_t report_ns;
	struct error fault; /* the first, which says the most */
};

static void fail(struct session *session, const char *cause)
{
	if (session->fault.code == ERROR_NONE)
		error_format(&session->fault, ERROR_UNAVAILABLE, "%s", cause);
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

/* Publishes what differs, and removes what is gone. */
static void report(struct session *session)
{
	const struct lineup *lineup = control_lineup(&session->mqtt->control);
	int64_t now_ns = clock_monotonic_ns();

	if (lineup->generation != session->generation || now_ns >= session->report_ns) {
		json_t *wanted =
			state_messages(session->mqtt->options, lineup, clock_calendar_us());
		json_t *document;
		const char *topic;

		json_object_foreach(session->retained, topic, document)
			if (!json_object_get(wanted, topic))
				publish(session, topic, "", true);
		json_object_foreach(wanted, topic, document)
			if (!json_equal(document, json_object_get(session->retained, topic)))
				publish_json(session, topic, document, true);
		json_decref(session->retained);
		session->retained = wanted;
		session->generation = lineup->generation;
		session->report_ns = now_ns + REPORT_EVERY_NS;
	}
	lineup_release(lineup);
}

/* Frees the filter. Without MQTT 5's option, a live message would lose its retain flag. */
static void subscribe(struct session *session, char *filter)
{
	mosquitto_subscribe_v5(session->client, NULL, filter, 1,
		MQTT_SUB_OPT_RETAIN_AS_PUBLISHED | MQTT_SUB_OPT_NO_LOCAL, NULL);
	free(filter);
}

static void on_connect(struct mosquitto *client, void *context, int reason)
{
	struct session *session = context;
	struct mqtt *mqtt = session->mqtt;
	const char *prefix = mqtt->options->prefix;

	if (reason != MQTT_RC_SUCCESS) {
		error_format(&session->fault, ERROR_UNAVAILABLE,
			"It refused: %s. Check mqtt-user and its password, and that it speaks MQTT 5.",
			mosquitto_reason_string(reason));
		return;
	}
	log_info("Connected to the MQTT broker %s", mqtt->options->broker);
	memset(mqtt->told, 0, sizeof mqtt->told);
	session->connected = true;
	for (size_t i = 0; commands_filter(i); i++)
		subscribe(session, xasprintf("%s/%s", prefix, commands_filter(i)));
	/* Our own, to find those of walls that were deleted while we were away. */
	subscribe(session, xasprintf("%s/walls/+/state", prefix));
	subscribe(session, state_discovery_filter(mqtt->options));
	publish(session, mqtt->status_topic, "online", true);
}

static bool is_report(const char *topic)
{
	const char *last = strrchr(topic, '/');

	return last && (strcmp(last, "/state") == 0 || strcmp(last, "/config") == 0);
}

static void refuse(struct session *session, const char *topic, const struct error *err)
{
	char *errors = xasprintf("%s/error", session->mqtt->options->prefix);
	json_t *problem = json_pack("{ss ss}", "topic", topic, "detail", err->message);

	log_warn("Refused %s: %s", topic, err->message);
	publish_json(session, errors, problem, false);
	json_decref(problem);
	free(errors);
}

static void on_message(
	struct mosquitto *client, void *context, const struct mosquitto_message *message)
{
	struct session *session = context;
	const char *topic = message->topic, *prefix = session->mqtt->options->prefix;
	size_t length = strlen(prefix);
	struct error err;

	if (is_report(topic)) {
		if (message->payloadlen && !json_object_get(session->retained, topic))
			json_object_set_new(session->retained, topic, json_null());
	} else if (strncmp(topic, prefix, length) == 0 && topic[length] == '/' &&
		!commands_obey(&session->mqtt->control, topic + length + 1,
			(struct bytes){ message->payload, message->payloadlen }, message->retain,
			&err)) {
		refuse(session, topic, &err);
	}
}

/* Only here does the library say what is wrong with a certificate. */
static void on_log(struct mosquitto *client, void *context, int level, const char *text)
{
	if (level == MOSQ_LOG_ERR)
		fail(context, text);
}

static int dial(struct session *session)
{
	struct mosquitto *client = session->client;

	mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5);
	mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
	mosquitto_connect_callback_set(client, on_connect);
	mosquitto_message_callback_set(client, on_message);
	mosquitto_log_callback_set(client, on_log);
	mosquitto_will_set(
		client, session->mqtt->status_topic, strlen("offline"), "offline", 1, true);
	return broker_dial(&session->mqtt->broker, client);
}

static void converse(struct session *session)
{
	int64_t deadline_ns = clock_monotonic_ns() + GREETING_NS;
	int code = session->client ? dial(session) : MOSQ_ERR_ERRNO;

	while (!code && !session->fault.code && !session->mqtt->stopping) {
		code = mosquitto_loop(session->client, TURN_MS, 1);
		if (!code && session->connected)
			report(session);
		else if (!code && broker_has_hung_up(session->client))
			fail(session, "It refused the connection, or closed it. Check the port.");
		else if (!code && clock_monotonic_ns() > deadline_ns)
			fail(session, "It does not answer.");
	}
	if (code)
		fail(session, mosquitto_strerror(code));
	else if (session->connected)
		mosquitto_disconnect_v5(session->client, MQTT_RC_DISCONNECT_WITH_WILL_MSG, NULL);
}

static void log_fault(struct mqtt *mqtt, const struct error *fault)
{
	if (strcmp(fault->message, mqtt->told[0].message) != 0 &&
		strcmp(fault->message, mqtt->told[1].message) != 0)
		log_warn("Waiting for the MQTT broker %s: %s", mqtt->options->broker,
			fault->message);
	mqtt->told[mqtt->broker.ipv4_only] = *fault;
}

static void hold_session(struct mqtt *mqtt)
{
	struct session session = { .mqtt = mqtt, .retained = json_object() };
	char id[TOPIC_ID_SIZE];
	/* Always the same, so that a dead connection's will comes before our "online". */
	char *name = xasprintf("lampwall%s", topic_id(mqtt->options->prefix, id));

	session.client = mosquitto_new(name, true, &session);
	converse(&session);
	if (session.fault.code)
		log_fault(mqtt, &session.fault);
	if (!session.connected && !strchr(mqtt->broker.host, ':'))
		mqtt->broker.ipv4_only = !mqtt->broker.ipv4_only;
	mosquitto_destroy(session.client);
	json_decref(session.retained);
	free(name);
}

static void *run(void *context)
{
	struct mqtt *mqtt = context;

	for (int64_t retry_ns = FIRST_RETRY_NS; !mqtt->stopping;) {
		int64_t start_ns = clock_monotonic_ns();

		hold_session(mqtt);

		int64_t end_ns = clock_monotonic_ns();

		if (end_ns - start_ns > LONGEST_RETRY_NS)
			retry_ns = FIRST_RETRY_NS;
		while (!mqtt->stopping && clock_monotonic_ns() < end_ns + retry_ns)
			nanosleep(&(struct timespec){ .tv_nsec = TURN_MS * NS_PER_MS }, NULL);
		retry_ns = MIN(2 * retry_ns, LONGEST_RETRY_NS);
	}
	return NULL;
}

static bool check_prefix(const char *setting, const char *prefix, struct error *err)
{
	size_t length = strlen(prefix);

	return (length < NAME_SIZE && prefix[0] != '$' && prefix[length - 1] != '/' &&
		       !strpbrk(prefix, "+#") &&
		       mosquitto_validate_utf8(prefix, (int)length) == MOSQ_ERR_SUCCESS) ||
		error_set(err, ERROR_INVALID,
			"%s is \"%.100s\". Use a short topic with no + or #, no $ first and no / last.",
			setting, prefix);
}

struct mqtt *mqtt_create(
	const struct mqtt_options *options, const struct control *control, struct error *err)
{
	struct mqtt *mqtt = xcalloc(1, sizeof *mqtt);

	if (!broker_init(&mqtt->broker, options, err) ||
		!check_prefix("mqtt-prefix", options->prefix, err) ||
		!check_prefix("mqtt-discovery-prefix", options->discovery_prefix, err)) {
		broker_finish(&mqtt->broker);
		free(mqtt);
		return NULL;
	}
	mosquitto_lib_init();
	mqtt->options = options;
	mqtt->control = (struct control){ control->desk, { .author = "mqtt" } };
	mqtt->status_topic = xasprintf("%s/status", options->prefix);
	mqtt->thread = xthread("mqtt", run, mqtt);
	return mqtt;
}

void mqtt_destroy(struct mqtt *mqtt)
{
	if (!mqtt)
		return;
	mqtt->stopping = true;
	pthread_join(mqtt->thread, NULL);
	mosquitto_lib_cleanup();
	broker_finish(&mqtt->broker);
	free(mqtt->status_topic);
	free(mqtt);
}
