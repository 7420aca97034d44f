/* A real server and a real mosquitto, on loopback. */
#include <arpa/inet.h>
#include <mosquitto.h>
#include <regex.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "tests/system/client.h"

#define PASSWORD "รหัส #secret"
#define LOBBY "lampwall/walls/lobby/"
#define WALL "{'width': 64, 'height': 16}"

static struct child broker;
static int port;
static struct mosquitto *client;
static json_t *heard; /* the last payload of each topic */

static int free_port(void)
{
	struct sockaddr_in address = { AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	socklen_t size = sizeof address;
	int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);

	assert_int_equal(bind(fd, (struct sockaddr *)&address, size), 0);
	assert_int_equal(getsockname(fd, (struct sockaddr *)&address, &size), 0);
	close(fd);
	return ntohs(address.sin_port);
}

static const char *write_text(const char *name, const char *text)
{
	return scratch_file(name, text, strlen(text));
}

static void hear(struct mosquitto *from, void *context, const struct mosquitto_message *message)
{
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
	child_kill(&broker);
}

/* "user root" only keeps it from becoming a user who cannot read the scratch directory. */
static void start_broker(const char *more)
{
	port = port ? port : free_port();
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

static void try_account(const char *settings, const char *outcome)
{
	rig_start_with(text_of("mqtt-user = sign\n%s", settings));
	child_await_output(&rig.server, outcome);
	rig_stop(&rig.server, SIGTERM);
	assert_null(strstr(child_output(&rig.server), "secret"));
}

static void tls_and_a_password_that_is_never_logged(void **state)
{
	const char *key = scratch_path("key.pem"), *certificate = scratch_path("certificate.pem");
	const char *accounts = scratch_path("accounts");

	CHILD_START(&broker, "OPENSSL", "req", "-x509", "-newkey", "ed25519", "-nodes", "-keyout",
		key, "-out", certificate, "-subj", "/CN=broker", "-addext",
		"subjectAltName=IP:127.0.0.1");
	assert_int_equal(child_finish(&broker, 0), 0);
	CHILD_START(&broker, "MOSQUITTO_PASSWD", "-c", "-b", accounts, "sign", PASSWORD);
	assert_int_equal(child_finish(&broker, 0), 0);

	int tls_port;

	port = free_port();
	AWAIT((tls_port = free_port()) != port);

	const char *address = text_of("mqtt = mqtts://127.0.0.1:%d\n", tls_port);
	const char *trusting = text_of("%smqtt-ca-file = %s\n", address, certificate);

	try_account(trusting, "refused");
	start_broker(text_of("listener %d 127.0.0.1\ncertfile %s\nkeyfile %s\npassword_file %s\n",
		tls_port, certificate, key, accounts));
	try_account(text_of("%smqtt-password = \"" PASSWORD "\"", trusting), "Connected");
	try_account(text_of("%smqtt-password-file = %s", trusting,
			    write_text("password", "\xef\xbb\xbf" PASSWORD "\r\n")),
		"Connected");
	try_account(text_of("%smqtt-password = wrong-secret", trusting), "Not authorized");
	try_account(text_of("%smqtt-password = \"" PASSWORD "\"", address),
		"certificate verify failed");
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
	TEST(tls_and_a_password_that_is_never_logged);
	TEST_ROWS(check_mistake, mistakes);
	return tests_run();
}
