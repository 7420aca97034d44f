/* A real server that reads input events from a FIFO. */
#include <fcntl.h>
#include <linux/input.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "proto/os/file.h"
#include "tests/system/client.h"

#define CANVAS "/walls/sign/canvas.png"
#define MESSAGES "/playlists/keyboard"

static int fifo = -1;

static void plug(void)
{
	assert_int_equal(mkfifo(scratch_path("keys"), 0600), 0);
	fifo = open(scratch_path("keys"), O_RDWR | O_CLOEXEC);
	assert_true(fifo >= 0);
}

static void unplug(void)
{
	unlink(scratch_path("keys"));
	close(fifo);
	fifo = -1;
}

static void start_server(const char *more)
{
	rig_start_with(text_of(
		"keyboard = %s\nkeyboard-layouts = us, th,ir,fr\n%s", scratch_path("keys"), more));
}

static void start(const char *more)
{
	plug();
	start_server(more);
	call("PUT", "/playlists/day", "{'items': [{'type': 'color', 'color': 'blue'}]}");
	call("PUT", "/walls/sign",
		"{'default_playlist': 'day', 'panels': [{'node': 'a', 'width': 32, 'height': 16}]}");
}

static void send_key(int code, int value)
{
	struct input_event events[] = { { .type = EV_MSC, .code = MSC_SCAN, .value = code },
		{ .type = EV_KEY, .code = code, .value = value }, { .type = EV_SYN } };

	assert_true(file_write_all(fifo, events, sizeof events));
}

/* A negative code is held down for the key after it. */
#define TAP(...) tap((const int[]){ __VA_ARGS__, 0 })
static void tap(const int *codes)
{
	for (; *codes; codes++) {
		int held = *codes < 0 ? -*codes++ : 0;

		if (held)
			send_key(held, 1);
		send_key(*codes, 1);
		send_key(*codes, 0);
		if (held)
			send_key(held, 0);
	}
}

static bool shows_cursor(const char *path, int x)
{
	return pixel_at(get_image(path), x, 0) == 0x00ff00;
}

static void four_long_messages_survive_a_power_cut(void **state)
{
	static const char want[] =
		"{'items': [{'color': 'orangered', 'effect': 'still', 'speed': 30},"
		" {'color': 'orange', 'effect': 'left', 'speed': 60},"
		" {'color': 'yellowgreen', 'effect': 'right', 'speed': 120},"
		" {'color': 'lime', 'effect': 'up', 'speed': 5}]}";
	char text[112] = "";

	start("");
	for (int i = 0; i < 4; i++) {
		TAP(KEY_F1 + i);
		for (int k = 0; k < 111; k++)
			send_key(KEY_1 + i, k ? 2 : 1);
		send_key(KEY_1 + i, 0);
		for (int k = 0; k <= i; k++)
			TAP(KEY_F9, KEY_F10, KEY_F11);
	}
	TAP(KEY_ENTER);
	await_json("/walls/sign/now", "{'playlist': 'keyboard', 'item': {'color': 'lime'}}");
	rig_stop(&rig.server, SIGKILL);
	start_server("");

	json_t *stored = call("GET", MESSAGES, NULL);

	assert_json_has(stored, want);
	for (int i = 0; i < 4; i++)
		assert_json_has(json_array_get(json_object_get(stored, "items"), i),
			text_of("{'text': '%s'}", (char *)memset(text, '1' + i, 111)));
	assert_json_has(
		call("GET", "/changes?limit=1", NULL), "{'items': [{'author': 'keyboard'}]}");
}

static void layouts_switch_at_the_sign(void **state)
{
	start("");
	TAP(KEY_F1, -KEY_LEFTSHIFT, KEY_H, KEY_I, -KEY_LEFTCTRL, KEY_C, KEY_KP1);
	TAP(KEY_F12, KEY_M, KEY_U, KEY_J);
	TAP(KEY_F12, KEY_L, KEY_D, -KEY_LEFTSHIFT, KEY_SPACE, KEY_1);
	TAP(KEY_F12, KEY_LEFTBRACE, KEY_E, KEY_LEFTBRACE, KEY_SPACE);
	TAP(KEY_F12, KEY_Q, KEY_ENTER);
	await_json(MESSAGES, "{'items': [{'text': 'Hi1ที่می\\u200c۱ê^q'}]}");
}

static void editing_shows_on_a_dark_sign_and_stores_nothing(void **state)
{
	start("");
	rig_node("a", "bicolor");
	call("PATCH", "/walls/sign", "{'blackout': true}");

	json_t *changes = call("GET", "/changes", NULL);

	TAP(KEY_F1, KEY_H, KEY_I);
	AWAIT(shows_cursor("/nodes/a/snapshot.png", 17));
	TAP(KEY_LEFT);
	AWAIT(shows_cursor("/nodes/a/snapshot.png", 9));
	TAP(KEY_ESC);
	await_color("/nodes/a/snapshot.png", 0);
	assert_true(json_equal(changes, call("GET", "/changes", NULL)));
}

static bool is_editing_after_a_key(void)
{
	TAP(KEY_ESC, KEY_F1, KEY_H);
	return pixel_at(get_image(CANVAS), 31, 0) == 0;
}

static void an_abandoned_edit_gives_the_show_back(void **state)
{
	start("keyboard-timeout-s = 1");
	AWAIT(is_editing_after_a_key());
	await_color(CANVAS, 0x0000ff);
	assert_int_equal(request("GET", MESSAGES, NULL)->status, 404);
}

static void edits_from_elsewhere_are_kept(void **state)
{
	start("");
	call("PUT", MESSAGES,
		"{'items': [{'type': 'clock'}, {'type': 'text', 'text': 'a', 'font': '9x16'}]}");
	TAP(KEY_F1, KEY_B, KEY_ENTER);
	await_json(MESSAGES, "{'items': [{}, {'text': 'ab', 'font': '9x16', 'color': 'white'}]}");
	TAP(KEY_F1, -KEY_LEFTCTRL, KEY_BACKSPACE, KEY_C, KEY_HOME);
	AWAIT(shows_cursor(CANVAS, 1));
	call("PUT", MESSAGES, "{'items': [{'type': 'text', 'text': 'theirs'}]}");
	TAP(KEY_ENTER);
	await_json(MESSAGES, "{'items': [{'text': 'theirs'}, {'text': 'c'}]}");
	TAP(KEY_F1, -KEY_LEFTCTRL, KEY_BACKSPACE, KEY_ENTER);
	await_json(MESSAGES, "{'items': [{'text': 'c'}]}");
}

static void unplugging_loses_nothing_and_sticks_no_key(void **state)
{
	start("");
	TAP(KEY_F1, KEY_H);
	send_key(KEY_LEFTSHIFT, 1);
	assert_true(file_write_all(fifo, "half", 4));
	AWAIT(shows_cursor(CANVAS, 9));
	unplug();
	child_await_output(&rig.server, "unplugged");
	plug();
	TAP(KEY_I, KEY_ENTER);
	await_json(MESSAGES, "{'items': [{'text': 'hi'}]}");
}

static void a_wrong_layout_is_named(void **state)
{
	CHILD_START(&rig.server, "LAMPWALL_SERVER", "--data", scratch_path("data"), "--http",
		"127.0.0.1:0", "--link", "tcp://127.0.0.1:0", "--keyboard", scratch_path("keys"),
		"--keyboard-layouts", "us,thai");
	assert_int_equal(child_finish(&rig.server, 0), 1);
	assert_contains(child_output(&rig.server), "no keyboard layout \"thai\"");
}

static int teardown(void **state)
{
	unplug();
	return rig_teardown(state);
}

int main(void)
{
	tests_set_teardown(teardown);
	TEST(four_long_messages_survive_a_power_cut);
	TEST(layouts_switch_at_the_sign);
	TEST(editing_shows_on_a_dark_sign_and_stores_nothing);
	TEST(an_abandoned_edit_gives_the_show_back);
	TEST(edits_from_elsewhere_are_kept);
	TEST(unplugging_loses_nothing_and_sticks_no_key);
	TEST(a_wrong_layout_is_named);
	return tests_run();
}
