/* A real server and a real mosquitto, on loopback. */
#include <arpa/inet.h>
#include <mosquitto.h>
#include <regex.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "tests/system/client.h"

#define PASSWORD "รหัส #secret"
#define LOBBY "lampwall/walls/lobby/"
#define WALL "{'width': 64, 'height': 16}"

static struct child broker, shim;
static int port;
static struct mosquitto *client;
static json_t *heard;   /* the last payload of each topic */
static char order[256]; /* a letter for each config, state and "online" heard: c, s and o */

static const char *write_text(const char *name, const char *text)
{
	return scratch_file(name, text, strlen(text));
}

static void hear(struct mosquitto *from, void *context, const struct mosquitto_message *message)
{
	static const char *const letters[][2] = { { "+/+/+/+/config", "c" },
		{ "+/walls/+/state", "s" }, { "lampwall/status", "o" } };
	bool matches;

	for (size_t i = 0; i < ARRAY_LEN(letters); i++)
		if (mosquitto_topic_matches_sub(letters[i][0], message->topic, &matches) == 0 &&
			matches && message->payloadlen && strcmp(message->payload, "offline") != 0)
			snprintf(order + strlen(order), sizeof order - strlen(order), "%s",
				letters[i][1]);
	if (message->payloadlen)
		json_object_set_new(heard, message->topic, json_string(message->payload));
	else
		json_object_del(heard, message->topic);
}

static void stop_broker(void)
{
	mosquitto_destroy(client);
	json_decref(heard);
	client = NULL;
	heard = NULL;
	order[0] = '\0';
	child_kill(&broker);
}

/* "user root" only keeps it from becoming a user who cannot read the scratch directory. */
static void start_broker(const char *more)
{
	port = port ? port : rig_reserve_port();
	CHILD_START(&broker, "MOSQUITTO", "-c",
		write_text("broker.conf",
			text_of("user root\nper_listener_settings true\nset_tcp_nodelay true\n"
				"listener %d 127.0.0.1\nallow_anonymous true\n%s",
				port, more)));
	child_await_output(&broker, " running");
	heard = json_object();
	client = mosquitto_new(NULL, true, NULL);
	mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
	mosquitto_message_callback_set(client, hear);
	assert_int_equal(mosquitto_connect(client, "127.0.0.1", port, 600), 0);
	assert_int_equal(mosquitto_subscribe(client, NULL, "#", 0), 0);
}

static const char *latest(const char *topic)
{
	assert_int_equal(mosquitto_loop(client, 0, 1), 0);

	const char *text = json_string_value(json_object_get(heard, topic));

	return text ? text : "";
}

static void await_topic(const char *topic, const char *part)
{
	for (int64_t until_ns = clock_monotonic_ns() + PATIENCE_NS; !strstr(latest(topic), part);)
		keep_waiting(until_ns, text_of("%s in %s", part, topic));
}

static void send_as(bool retained, const char *topic, const char *text)
{
	assert_int_equal(
		mosquitto_publish(client, NULL, topic, (int)strlen(text), text, 0, retained), 0);
}

static void tell(const char *topic, const char *text)
{
	send_as(false, topic, text);
}

/* The name may lead to ::1 first, where the broker does not listen. */
static void start_server(void)
{
	rig_start_with(text_of("mqtt = mqtt://localhost:%d", port));
	await_topic("lampwall/status", "online");
}

static void start(void)
{
	start_broker("");
	start_server();
	call("PUT", path_of("/playlists/%s", "กลางวัน"),
		"{'items': [{'type': 'color', 'color': 'blue'}]}");
	call("PUT", "/walls/lobby", WALL);
}

static void commands_change_the_wall_and_its_state(void **state)
{
	start();
	tell(LOBBY "playlist/set", "กลางวัน");
	tell(LOBBY "brightness/set", "40.0\r\n");
	await_topic(LOBBY "state",
		"{\"power\":\"ON\",\"brightness\":40,\"playlist\":\"กลางวัน\",\"playing\":\"กลางวัน\","
		"\"alert\":null}");
	tell(LOBBY "power/set", "OFF");
	await_json("/walls/lobby", "{'blackout': true, 'default_playlist': 'กลางวัน'}");
	assert_json_has(call("GET", "/changes?limit=1", NULL), "{'items': [{'author': 'mqtt'}]}");
	call("PATCH", "/walls/lobby", "{'brightness': 7}");
	await_topic(LOBBY "state", "\"OFF\",\"brightness\":7");

	tell("lampwall/variables/دما/set", "21.50");
	await_json(path_of("/variables/%s", "دما"), "{'value': '21.50'}");
	tell("lampwall/variables/brief/set", "{\"value\": \"x\", \"duration_ms\": 600000}");
	await_json("/variables/brief", "{'value': 'x'}");
	assert_true(
		json_is_string(json_object_get(call("GET", "/variables/brief", NULL), "expires")));

	tell("lampwall/alert", "{\"name\": \"fire\", \"text\": \"Out\", \"priority\": 9}");
	await_topic(LOBBY "state", "\"alert\":\"fire\"");
	tell(LOBBY "alert", "{{دما}} now");
	tell("lampwall/alerts/fire/dismiss", "");
	await_json(
		"/alerts", "{'items': [{'item': {'text': '{{دما}} now'}, 'duration_ms': 10000}]}");
	tell(LOBBY "dismiss", "PRESS");
	await_topic(LOBBY "state", "\"alert\":null");
}

static void refusals_are_published(void **state)
{
	static const char *const refusals[][3] = {
		{ LOBBY "brightness/set", "255",
			"brightness is 255. Use a whole number from 0 to 100" },
		{ LOBBY "brightness/set", "null", "brightness is \\\"null" },
		{ LOBBY "power/set", "maybe", "Use on or off" },
		{ LOBBY "playlist/set", "night", "night" },
		{ LOBBY "alert", "{\"text\": ", "not valid JSON" },
		{ LOBBY "alert", "{\"text\": \"a\", \"colour\": 1}", "colour" },
		{ LOBBY "alert", "caf\xe9", "not UTF-8" },
		{ LOBBY "alert", "", "empty" },
		{ "lampwall/walls/%FF/power/set", "on", "There is no wall" },
		{ "lampwall/variables//set", "1", "has 0 characters" },
	};

	start();
	for (size_t i = 0; i < ARRAY_LEN(refusals); i++) {
		tell(refusals[i][0], refusals[i][1]);
		await_topic("lampwall/error", refusals[i][2]);
	}
	assert_json_has(
		call("GET", "/changes?limit=1", NULL), "{'items': [{'action': 'created'}]}");
}

static void a_retained_one_shot_is_never_carried_out(void **state)
{
	start();
	call("PUT", "/alerts/stays", "{'text': 'a'}");
	send_as(true, LOBBY "alert", "again");
	send_as(true, "lampwall/dismiss", "x");
	send_as(true, LOBBY "dismiss", "");
	send_as(true, LOBBY "brightness/set", "30");
	await_topic(LOBBY "state", "\"brightness\":30");
	await_topic("lampwall/error", "without retain");
	call("PATCH", "/walls/lobby", "{'brightness': 100}");
	rig_stop(&rig.server, SIGKILL);
	await_topic("lampwall/status", "offline");
	start_server();
	tell(LOBBY "power/set", "off");
	await_topic(LOBBY "state", "\"OFF\",\"brightness\":30");
	assert_json_has(call("GET", "/alerts", NULL), "{'items': [{'name': 'stays'}]}");
}

static void it_outlasts_the_broker(void **state)
{
	start();
	await_topic(LOBBY "state", "100");
	stop_broker();
	child_await_output(&rig.server, "Connection refused");
	call("PATCH", "/walls/lobby", "{'brightness': 5}");
	start_broker("");
	await_topic("lampwall/status", "online");
	await_topic(LOBBY "state", "\"brightness\":5");
	tell(LOBBY "power/set", "off");
	await_json("/walls/lobby", "{'blackout': true}");
	rig_stop(&rig.server, SIGTERM);
	await_topic("lampwall/status", "offline");
}

/* Counts the topics that Home Assistant would accept, and gives the last. */
static size_t discovered(const char *component, const char **last)
{
	const char *topic;
	json_t *payload;
	regex_t pattern;
	size_t count = 0;

	latest("");
	regcomp(&pattern,
		text_of("^homeassistant/%s/[a-zA-Z0-9_-]+/[a-zA-Z0-9_-]+/config$", component),
		REG_EXTENDED | REG_NOSUB);
	json_object_foreach(heard, topic, payload)
		if (regexec(&pattern, topic, 0, NULL, 0) == 0) {
			*last = topic;
			count++;
		}
	regfree(&pattern);
	return count;
}

static void any_name_is_discovered_and_later_withdrawn(void **state)
{
	static const char name[] = "ป้าย A+B #1 5%\xef\xbf\xbf";
	static const char base[] = "lampwall/walls/ป้าย A%2BB %231 5%25%EF%BF%BF";
	const char *topic = "";

	start_broker("");
	start_server();
	call("PUT", path_of("/walls/%s", name), WALL);
	AWAIT(discovered("[a-z]+", &topic) == 5);
	assert_int_equal(discovered("light", &topic), 1);

	json_t *light = json_loads(latest(topic), 0, NULL);

	assert_json_has(light,
		text_of("{'~': '%s', 'command_topic': '~/power/set', 'brightness_scale': 100,"
			" 'availability_topic': 'lampwall/status', 'device': {'name': '%s'}}",
			base, name));
	json_decref(light);
	tell(text_of("%s/power/set", base), "OFF");
	await_topic(text_of("%s/state", base), "OFF");
	call("PUT", "/playlists/new", "{'items': []}");
	discovered("select", &topic);
	await_topic(text_of("%s", topic), "\"options\":[\"new\"]");

	rig_stop(&rig.server, SIGTERM);
	rig_start();
	call("DELETE", path_of("/walls/%s", name), NULL);
	rig_stop(&rig.server, SIGTERM);
	start_server();
	AWAIT(discovered("[a-z]+", &topic) == 0 && !*latest(text_of("%s/state", base)));
}

/* Returns once the server has read all that was sent, and all that it said before has come. */
static void settle(const char *prefix)
{
	static int count;
	const char *word = text_of("mark%d.", count++);

	tell(text_of("%s/walls/lobby/power/set", prefix), word);
	await_topic(text_of("%s/error", prefix), word);
}

static void await_order(const char *want)
{
	AWAIT((latest(""), strlen(order) >= strlen(want)));
	settle("lampwall");
	assert_string_equal(order, want);
	order[0] = '\0';
}

static void discovery_comes_first_then_state_then_online(void **state)
{
	start_broker("");
	start_server();
	await_order("o");
	call("PUT", "/walls/lobby", WALL);
	await_order("cccccs");
	call("PUT", "/playlists/new", "{'items': []}");
	await_order("cs");
	call("PUT", "/walls/hall", WALL);
	await_order("cccccs");
	call("PATCH", "/walls/lobby", "{'brightness': 7}");
	await_order("s");

	rig_stop(&rig.server, SIGTERM);
	await_topic("lampwall/status", "offline");
	start_server();
	await_order("cccccscccccso");

	/* Held back until we listen, since a broker replays in an order of its own. */
	child_suspend(&rig.server);
	stop_broker();
	start_broker("");
	tell("listening", "yes");
	await_topic("listening", "yes");
	kill(rig.server.pid, SIGCONT);
	await_order("cccccscccccso");
}

static void a_birth_message_has_everything_sent_again(void **state)
{
	start_broker("");
	rig_start_with(text_of("mqtt = 127.0.0.1:%d\nmqtt-discovery-prefix = home", port));
	await_order("o");
	call("PUT", "/walls/lobby", WALL);
	await_order("cccccs");
	tell("home/status", "offline");
	await_order("");
	tell("home/status", "online");
	await_order("cccccso");
	send_as(true, "homeassistant/status", "online");
	await_order("cccccso");
}

/* Gives the setting that leads the server through old_broker.js. */
static const char *start_shim(const char *manner)
{
	CHILD_START(&shim, "NODEJS", getenv("OLD_BROKER_JS"), text_of("%d", port), manner);
	child_await_output(&shim, " is open");
	return text_of("mqtt = 127.0.0.1:%ld\n", strtol(child_output(&shim), NULL, 10));
}

static const struct manner {
	const char *name, *manner, *want;
} manners[] = {
	{ "a broker that refuses MQTT 5", "answers", "with MQTT 3.1.1" },
	{ "a broker that misreads MQTT 5", "misreads", "with MQTT 3.1.1" },
	{ "a broker that closes on MQTT 5", "closes", "with MQTT 3.1.1" },
	{ "a broker that resets on MQTT 5", "resets", "with MQTT 3.1.1" },
	{ "a broker that is only starting", "starting", "with MQTT 5" },
};

static void check_manner(void **state)
{
	const struct manner *row = *state;

	start_broker("");
	rig_start_with(start_shim(row->manner));
	await_order("o");
	assert_contains(child_output(&rig.server), row->want);
	assert_null(strstr(child_output(&rig.server), "Waiting for the MQTT broker"));
	call("PUT", "/walls/lobby", WALL);
	await_order("cccccs");
	tell(LOBBY "brightness/set", "40");
	await_order("s");
	assert_contains(latest(LOBBY "state"), "\"brightness\":40");
	tell("homeassistant/status", "online");
	await_order("cccccso");
	call("DELETE", "/walls/lobby", NULL);
	AWAIT(!*latest(LOBBY "state"));
	assert_string_equal(latest("lampwall/status"), "online");
	rig_stop(&rig.server, SIGTERM);
	await_topic("lampwall/status", "offline");
}

static void an_old_broker_never_repeats_or_invents_a_command(void **state)
{
	static const char one_alert[] = "{'items': [{'item': {'text': 'once'}}]}";

	start_broker("");

	const char *settings = start_shim("answers");

	rig_start_with(settings);
	await_topic("lampwall/status", "online");
	call("PUT", "/playlists/day", "{'items': []}");
	call("PUT", "/walls/lobby", WALL);
	send_as(true, LOBBY "playlist/set", "day");
	send_as(true, LOBBY "alert", "{\"text\": \"once\", \"duration_ms\": 600000}");
	await_json("/alerts", one_alert);
	rig_stop(&rig.server, SIGTERM);
	rig_start_with(settings);
	await_topic("lampwall/error", "without retain");

	send_as(true, LOBBY "playlist/set", "");
	send_as(true, LOBBY "dismiss", "");
	await_topic("lampwall/error", "dismiss\",\"detail\":\"In MQTT 3.1.1 an empty payload");
	assert_json_has(call("GET", "/alerts", NULL), one_alert);
	assert_json_has(call("GET", "/walls/lobby", NULL), "{'default_playlist': 'day'}");
	tell(LOBBY "playlist/set", " ");
	tell(LOBBY "dismiss", " ");
	await_topic(LOBBY "state", "\"playlist\":null,\"playing\":null,\"alert\":null");
}

/* MQTT 3.1.1 sends our own messages back. */
static void its_own_status_is_no_birth_message(void **state)
{
	start_broker("");
	rig_start_with(text_of("%smqtt-prefix = homeassistant", start_shim("answers")));
	await_topic("homeassistant/status", "online");
	call("PUT", "/walls/lobby", WALL);
	await_topic("homeassistant/walls/lobby/state", "ON");
	settle("homeassistant");
	settle("homeassistant");
	assert_string_equal(order, "cccccs");
}

static void try_account(const char *settings, const char *outcome)
{
	rig_start_with(text_of("mqtt-user = sign\n%s", settings));
	child_await_output(&rig.server, outcome);
	rig_stop(&rig.server, SIGTERM);
	assert_null(strstr(child_output(&rig.server), "secret"));
}

static const char *make_accounts(void)
{
	const char *accounts = scratch_path("accounts");

	CHILD_START(&broker, "MOSQUITTO_PASSWD", "-c", "-b", accounts, "sign", PASSWORD);
	assert_int_equal(child_finish(&broker, 0), 0);
	return accounts;
}

static void an_old_brokers_refusals_are_named(void **state)
{
	start_broker(text_of("password_file %s\n", make_accounts()));
	try_account(text_of("%smqtt-password = wrong-secret", start_shim("closes")),
		"Not authorized. Check mqtt-user");
	child_kill(&shim);
	try_account(start_shim("ancient"), "speaks MQTT 5 or 3.1.1");
}

/* Self-signed, for 127.0.0.1. Gives the broker's settings. */
static const char *make_certificate(const char *days)
{
	const char *key = scratch_path("key.pem"), *request = scratch_path("request.pem");
	const char *certificate = scratch_path("certificate.pem");

	CHILD_START(&broker, "OPENSSL", "req", "-new", "-newkey", "ed25519", "-nodes", "-keyout",
		key, "-out", request, "-subj", "/CN=broker", "-addext",
		"subjectAltName=IP:127.0.0.1");
	assert_int_equal(child_finish(&broker, 0), 0);
	CHILD_START(&broker, "OPENSSL", "x509", "-req", "-in", request, "-key", key, "-days", days,
		"-copy_extensions", "copy", "-out", certificate);
	assert_int_equal(child_finish(&broker, 0), 0);
	return text_of("certfile %s\nkeyfile %s\ncafile %s\n", certificate, key, certificate);
}

static int second_port(void)
{
	int second;

	port = rig_reserve_port();
	second = rig_reserve_port();
	return second;
}

static void tls_and_a_password_that_is_never_logged(void **state)
{
	const char *tls = make_certificate("30"), *accounts = make_accounts();
	int tls_port = second_port();
	const char *address = text_of("mqtt = mqtts://127.0.0.1:%d\n", tls_port);
	const char *trusting =
		text_of("%smqtt-ca-file = %s\n", address, scratch_path("certificate.pem"));

	try_account(trusting, "Connection refused");
	start_broker(
		text_of("listener %d 127.0.0.1\n%spassword_file %s\n", tls_port, tls, accounts));
	try_account(text_of("%smqtt-password = \"" PASSWORD "\"", trusting), "Connected");
	try_account(text_of("%smqtt-password-file = %s", trusting,
			    write_text("password", "\xef\xbb\xbf" PASSWORD "\r\n")),
		"Connected");
	try_account(text_of("%smqtt-password = wrong-secret", trusting), "Not authorized");
	try_account(text_of("%smqtt-password = \"" PASSWORD "\"", address),
		"Its certificate is not signed by a trusted authority");
}

static const struct tls_fault {
	const char *name, *days, *host, *ca_file, *listener, *want;
} tls_faults[] = {
	{ "a certificate for another host", "30", "localhost", "certificate.pem", "",
		"Its certificate is for another host" },
	{ "an expired certificate", "0", "127.0.0.1", "certificate.pem", "",
		"Its certificate has expired" },
	{ "a key in place of the authority", "30", "127.0.0.1", "key.pem", "",
		"No certificate can be read from" },
	{ "a broker that wants a client certificate", "30", "127.0.0.1", "certificate.pem",
		"require_certificate true\n", "It asks for a client certificate" },
	{ "a port without TLS", "30", "127.0.0.1", "certificate.pem", NULL,
		"It does not complete a TLS handshake" },
};

static void check_tls_fault(void **state)
{
	const struct tls_fault *row = *state;
	const char *tls = make_certificate(row->days);
	time_t made = time(NULL);
	int tls_port = second_port();

	/* OpenSSL 3.5 makes none that has expired, but one of 0 days lasts only its second. */
	AWAIT(strcmp(row->days, "0") != 0 || time(NULL) > made);
	start_broker(text_of("listener %d 127.0.0.1\nallow_anonymous true\n%s", tls_port,
		row->listener ? text_of("%s%s", tls, row->listener) : ""));
	try_account(text_of("mqtt = mqtts://%s:%d\nmqtt-ca-file = %s", row->host, tls_port,
			    scratch_path("%s", row->ca_file)),
		row->want);
	assert_null(strstr(child_output(&rig.server), "Connected"));
}

static const struct mistake {
	const char *name, *settings, *flag, *want;
} mistakes[] = {
	{ "a password as a flag", "", "--mqtt-password=secret", "other users can read" },
	{ "a password in the address", "mqtt = mqtt://me:secret@127.0.0.1", NULL, "mqtt-user" },
	{ "a password with a # in it", "mqtt-password = a #secret", NULL, "quotes" },
	{ "a password with no = before it", "mqtt-password secret=1", NULL, "name = value" },
	{ "a wildcard in the prefix", "mqtt = 127.0.0.1:1\nmqtt-prefix = a/#", NULL, "no + or #" },
};

static void check_mistake(void **state)
{
	const struct mistake *row = *state;

	CHILD_START(&rig.server, "LAMPWALL_SERVER", "--data", scratch_path("data"), "--http",
		"127.0.0.1:0", "--link", "tcp://127.0.0.1:0", "--config",
		write_text("server.conf", row->settings), row->flag);
	assert_int_not_equal(child_finish(&rig.server, 0), 0);
	assert_contains(child_output(&rig.server), row->want);
	assert_null(strstr(child_output(&rig.server), "secret"));
}

static int teardown(void **state)
{
	int status = rig_teardown(state);

	child_kill(&shim);
	stop_broker();
	port = 0;
	return status;
}

int main(void)
{
	mosquitto_lib_init();
	tests_set_teardown(teardown);
	TEST(commands_change_the_wall_and_its_state);
	TEST(refusals_are_published);
	TEST(a_retained_one_shot_is_never_carried_out);
	TEST(it_outlasts_the_broker);
	TEST(any_name_is_discovered_and_later_withdrawn);
	TEST(discovery_comes_first_then_state_then_online);
	TEST(a_birth_message_has_everything_sent_again);
	TEST_ROWS(check_manner, manners);
	TEST(an_old_broker_never_repeats_or_invents_a_command);
	TEST(its_own_status_is_no_birth_message);
	TEST(an_old_brokers_refusals_are_named);
	TEST(tls_and_a_password_that_is_never_logged);
	TEST_ROWS(check_tls_fault, tls_faults);
	TEST_ROWS(check_mistake, mistakes);
	return tests_run();
}
