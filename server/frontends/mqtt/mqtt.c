#include "server/frontends/mqtt/mqtt.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "proto/base/log.h"
#include "proto/os/clock.h"
#include "server/frontends/mqtt/session.h"
#include "server/frontends/mqtt/tls.h"

#define NAP_NS (100 * NS_PER_MS)
#define FIRST_RETRY_NS (250 * NS_PER_MS)
#define LONGEST_RETRY_NS (15 * NS_PER_S)

struct mqtt {
	const struct mqtt_options *options;
	struct broker broker;
	struct control control;
	pthread_t thread;
	atomic_bool stopping;
	struct error told[2]; /* the last faults, so that a lasting one is logged once */
};

static void log_fault(struct mqtt *mqtt, const struct error *fault)
{
	if (strcmp(fault->message, mqtt->told[0].message) != 0 &&
		strcmp(fault->message, mqtt->told[1].message) != 0)
		log_warn("Waiting for the MQTT broker %s: %s", mqtt->options->broker,
			fault->message);
	mqtt->told[mqtt->broker.ipv4_only] = *fault;
}

static enum session_end hold(struct mqtt *mqtt, enum session_kind kind, struct error *fault)
{
	return session_hold(kind, &mqtt->broker, &mqtt->control, &mqtt->stopping, fault);
}

/* MQTT 5 comes first each time, since the broker may have been upgraded. */
static enum session_end hold_best_version(struct mqtt *mqtt, struct error *fault)
{
	enum session_end end = hold(mqtt, SESSION_V5, fault);

	/*
	 * Some old brokers just hang up on MQTT 5, but so does the proxy of a new one that is still
	 * starting. Only a broker that is known to be up is judged.
	 */
	if (end == SESSION_DROPPED && !mqtt->stopping) {
		end = hold(mqtt, SESSION_V311_TRIAL, fault);
		if (end != SESSION_ADMITTED)
			return end;
		end = hold(mqtt, SESSION_V5, fault);
	}
	if ((end == SESSION_DROPPED || end == SESSION_WRONG_VERSION) && !mqtt->stopping)
		end = hold(mqtt, SESSION_V311, fault);
	return end;
}

static void visit_broker(struct mqtt *mqtt)
{
	struct error fault;
	enum session_end end = hold_best_version(mqtt, &fault);

	if (mqtt->stopping)
		return;
	if (end == SESSION_ADMITTED)
		memset(mqtt->told, 0, sizeof mqtt->told);
	if (end == SESSION_DROPPED && mqtt->broker.tls)
		tls_explain(&mqtt->broker, &fault);
	log_fault(mqtt, &fault);
	if (end != SESSION_ADMITTED && !strchr(mqtt->broker.host, ':'))
		mqtt->broker.ipv4_only = !mqtt->broker.ipv4_only;
}

static void *run(void *context)
{
	struct mqtt *mqtt = context;

	for (int64_t retry_ns = FIRST_RETRY_NS; !mqtt->stopping;) {
		int64_t start_ns = clock_monotonic_ns();

		visit_broker(mqtt);

		int64_t end_ns = clock_monotonic_ns();

		if (end_ns - start_ns > LONGEST_RETRY_NS)
			retry_ns = FIRST_RETRY_NS;
		while (!mqtt->stopping && clock_monotonic_ns() < end_ns + retry_ns)
			nanosleep(&(struct timespec){ .tv_nsec = NAP_NS }, NULL);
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
	mqtt->control = (struct control){ control->state, { .author = "mqtt" } };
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
	free(mqtt);
}
