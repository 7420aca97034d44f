/* A real server on a pseudo-terminal. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/os/file.h"
#include "tests/system/client.h"

#define CANVAS "/walls/sign/canvas.png"

static int line = -1;

static void plug(void)
{
	line = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	assert_true(line >= 0 && unlockpt(line) == 0);
	assert_int_equal(symlink(ptsname(line), scratch_path("tty")), 0);
}

static void unplug(void)
{
	unlink(scratch_path("tty"));
	close(line);
	line = -1;
}

static void start_server(const char *more)
{
	rig_start_with(text_of("serial = %s\n%s", scratch_path("tty"), more));
	child_await_output(&rig.server, "Reading the serial line");
}

static void start(const char *more)
{
	plug();
	start_server(more);
	call("PUT", "/walls/sign", "{'panels': [{'node': 'a', 'width': 128, 'height': 16}]}");
}

static const char *ask_bytes(const void *data, size_t size)
{
	static char answer[1024];
	size_t length = 0;

	assert_true(file_write_all(line, data, size));
	do
		AWAIT(read(line, answer + length, 1) == 1);
	while (answer[length++] != '\n');
	assert_true(length >= 2 && answer[length - 2] == '\r');
	answer[length - 2] = '\0';
	return answer;
}

static const char *ask(const char *text)
{
	return ask_bytes(text, strlen(text));
}

static void tell(const char *text)
{
	assert_string_equal(ask(text), "OK");
}

static void a_line_becomes_the_message(void **state)
{
	start("");
	tell("!color orange\r\n");
	tell("สวัสดี\r\n");
	call("PUT", "/playlists/same",
		"{'items': [{'type': 'text', 'text': 'สวัสดี', 'color': 'orange'}]}");
	await_image(CANVAS, get_image("/playlists/same/frame.png?wall=sign"), 0);
	tell("!SPEED=012.50\n");
	tell("\2!brightness 040\3");
	tell("!power off\n");
	assert_json_has(call("GET", "/walls/sign", NULL), "{'brightness': 40, 'blackout': true}");
	assert_json_has(call("GET", "/changes?limit=1", NULL), "{'items': [{'author': 'serial'}]}");
	rig_stop(&rig.server, SIGKILL);
	start_server("");
	tell("!text !Sale\n");
	assert_json_has(call("GET", "/playlists/serial", NULL),
		"{'items': [{'text': '!Sale', 'color': 'orange', 'speed': 12.5}]}");
	tell("!power on\n");
	tell("!clear\n");
	await_color(CANVAS, 0);
}

static void a_picture_goes_by_columns(void **state)
{
	uint8_t picture[] = { [256] = '\n' };
	struct image *want = kept(image_create(128, 16)), *negative = kept(image_create(128, 16));
	char hex[2 * 256 + 1];

	for (size_t i = 0; i < 256; i++) {
		picture[i] = i;
		snprintf(hex + 2 * i, 3, "%02X", picture[i] ^ 0xff);
		for (int bit = 0; bit < 8; bit++)
			*image_at(i & 0x80 >> bit ? negative : want, i / 2, i % 2 * 8 + bit) = 255;
	}
	start("");
	tell("!color red\n");
	assert_true(file_write_all(line, "!bytes 256:", 11));
	assert_string_equal(ask_bytes(picture, 257), "OK");
	await_image(CANVAS, want, 0);
	tell(text_of("!picture %s\n", hex));
	await_image(CANVAS, negative, 0);
	assert_contains(ask("!effect wobble\n"), "ERR effect is \"wobble\"");
	tell("!effect blink\n");
	await_image(CANVAS, negative, 0);
	tell("back\n");
	assert_json_has(call("GET", "/playlists/serial", NULL),
		"{'items': [{'text': 'back', 'color': 'red', 'effect': 'blink'}]}");
	rig_stop(&rig.server, SIGTERM);
	start_server("serial-lit = 1");
	tell(text_of("!picture %s\n", hex));
	await_image(CANVAS, want, 0);
}

static void refusals_name_the_cause_and_change_nothing(void **state)
{
	static const char *const refusals[][2] = {
		{ "!speed fast\n", "ERR speed is \"fast\". Use a number" },
		{ "!font none\n", "\"none\"" },
		{ "!brightness 101\n", "ERR brightness is 101." },
		{ "!brightness 0x10\n", "ERR brightness is \"0x10\"." },
		{ "!speed 1e999\n", "ERR speed is \"1e999\"." },
		{ "!clear all\n", "takes no value" },
		{ "!power maybe\n", "Use on or off" },
		{ "!playlist none\n", "\"none\"" },
		{ "!colour red\n", "There is no command !colour. Use !text, " },
		{ "!picture 00 ff\n", "has 2 bytes. Send 256" },
		{ "!picture 00 fg\n", "hexadecimal" },
		{ "!bytes\n", "a colon" },
		{ "caf\xe9\n", "not UTF-8" },
		{ "half", "stopped before its end" },
		{ "!bytes 256:half", "stopped before its end" },
	};

	start("serial-gap-ms = 100");
	tell("kept\n");
	for (size_t i = 0; i < ARRAY_LEN(refusals); i++)
		assert_contains(ask(refusals[i][0]), refusals[i][1]);
	assert_json_has(call("GET", "/playlists/serial", NULL), "{'items': [{'text': 'kept'}]}");
	tell("next\n");
	call("PUT", "/walls/other", "{'width': 8, 'height': 8}");
	assert_contains(ask("which\n"), "--serial-wall");
}

static void an_adapter_may_come_and_go(void **state)
{
	start("serial-wall = sign\nserial-gap-ms = 600000");
	call("PUT", "/walls/other", "{'width': 8, 'height': 8}");
	tell("first\nhal");
	unplug();
	child_await_output(&rig.server, "Plug it in");
	plug();
	AWAIT(strstr(strstr(child_output(&rig.server), "Plug it in"), "Reading"));
	tell("second\n");
	await_json("/walls/sign/now", "{'item': {'text': 'second'}}");
}

static int teardown(void **state)
{
	unplug();
	return rig_teardown(state);
}

int main(void)
{
	tests_set_teardown(teardown);
	TEST(a_line_becomes_the_message);
	TEST(a_picture_goes_by_columns);
	TEST(refusals_name_the_cause_and_change_nothing);
	TEST(an_adapter_may_come_and_go);
	return tests_run();
}
