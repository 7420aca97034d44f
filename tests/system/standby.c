/* Drawing standby loops, getting them to nodes, and keeping them there. */
#include <glob.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "proto/os/file.h"
#include "proto/pixel/tile.h"
#include "proto/wire/standby.h"
#include "tests/support/folder.h"
#include "tests/system/onlooker.h"

#define GREEN 0x00ff00
#define BLUE 0x0000ff
#define STANDBY "'on_lost': 'standby', 'standby_playlist': 'loop'"
#define READY "{'standby': {'ready': true}}"

/* The one loop that a node has, once it is ready. */
static const char *loop_path(const char *node)
{
	glob_t found;

	await_json(path_of("/nodes/%s", node), READY);
	AWAIT(folder_count(scratch_path("node-%s", node)) == 3);
	assert_int_equal(glob(scratch_path("node-%s/standby-*", node), 0, NULL, &found), 0);

	const char *path = text_of("%s", found.gl_pathv[0]);

	globfree(&found);
	return path;
}

static const struct image *loop_picture(const char *node, int t_ms)
{
	struct error err;
	struct standby *loop = standby_open(fopen(loop_path(node), "rbe"), &err);
	struct coded_image coded;

	assert_ok(
		loop && standby_read(loop, t_ms * NS_PER_MS, &coded, &(int64_t){ 0 }, &err), &err);

	struct image *picture = kept(image_create((int)coded.width, (int)coded.height));

	assert_ok(tile_decode(picture, coded.codec, coded.data, &err), &err);
	standby_close(loop);
	return picture;
}

static json_t *standby_of(const char *node)
{
	await_json(path_of("/nodes/%s", node), READY);
	return json_object_get(call("GET", path_of("/nodes/%s", node), NULL), "standby");
}

static void start_two_boards(const char *items)
{
	rig_start();
	call("PUT", "/playlists/loop", text_of("{'items': [%s]}", items));
	call("PUT", "/walls/w",
		"{" STANDBY ", 'fps': 50, 'grid': {'columns': 2, 'rows': 1, 'panel_width': 64,"
		" 'panel_height': 32, 'nodes': ['a', 'b']}}");
	rig_node("a", "hub75:64x32");
	rig_node("b", "hub75:64x32");
}

static void each_node_keeps_its_part_of_the_playlist(void **state)
{
	start_two_boards(
		"{'type': 'text', 'text': 'ปิดปรับปรุง بسته است', 'effect': 'left', 'speed': 50}");
	assert_true(json_integer_value(json_object_get(standby_of("a"), "bytes")) >
		2 * STANDBY_PIECE_BYTES);
	for (int t_ms = 0; t_ms < 4000; t_ms += 780) {
		const struct image *canvas =
			get_image(text_of("/playlists/loop/frame.png?wall=w&t_ms=%d", t_ms));
		struct image left = image_view(canvas, (struct rect){ 0, 0, 64, 32 }),
			     right = image_view(canvas, (struct rect){ 64, 0, 64, 32 });

		assert_images_equal(loop_picture("a", t_ms), &left);
		assert_images_equal(loop_picture("b", t_ms), &right);
	}
}

static void the_loop_follows_edits_and_is_not_sent_twice(void **state)
{
	struct stat before, after;

	start_two_boards("{'type': 'color', 'color': 'red'}");
	assert_int_equal(stat(loop_path("a"), &before), 0);
	call("PATCH", "/walls/w", "{'brightness': 40}");
	rig_stop(&rig.server, SIGTERM);
	rig_start();
	assert_int_equal(stat(loop_path("a"), &after), 0);
	assert_memory_equal(&before.st_mtim, &after.st_mtim, sizeof before.st_mtim);

	put_color("loop", BLUE);
	assert_int_equal(pixel_at(loop_picture("a", 0), 0, 0), BLUE);
	call("PATCH", "/walls/w/panels/1", "{'width': 16}");
	assert_int_equal(loop_picture("a", 0)->width, 16);

	assert_int_equal(request("DELETE", "/playlists/loop", NULL)->status, 409);
	assert_contains(request("PATCH", "/walls/w", "{'standby_playlist': null}")->detail,
		"standby_playlist is missing");
	call("PATCH", "/walls/w", "{'on_lost': 'hold'}");
	assert_json_has(call("GET", "/nodes/a", NULL), "{'standby': null}");
	AWAIT(folder_count(scratch_path("node-a")) == 2);
}

static void nothing_in_the_loop_goes_out_of_date(void **state)
{
	start_two_boards("{'type': 'clock', 'duration_ms': 1000},"
			 "{'type': 'text', 'text': '{{gate|Ask staff}}', 'duration_ms': 1000}");

	struct image fallback = image_view(get_image("/playlists/loop/frame.png?wall=w&t_ms=1000"),
		(struct rect){ 0, 0, 64, 32 });

	call("PUT", "/variables/gate", "{'value': 'B12'}");
	rig_stop(&rig.server, SIGTERM);
	rig_start();
	assert_images_equal(loop_picture("a", 0), kept(image_create(64, 32)));
	assert_images_equal(loop_picture("a", 1000), &fallback);
}

static void a_long_playlist_is_cut(void **state)
{
	start_two_boards("{'type': 'color', 'color': 'red', 'duration_ms': 120000}");
	assert_json_has(standby_of("a"), "{'duration_ms': 120000, 'cut': false}");
	call("PUT", "/playlists/loop",
		"{'items': [{'type': 'color', 'color': 'red', 'duration_ms': 120001}]}");
	assert_json_has(standby_of("a"), "{'duration_ms': 120000, 'cut': true}");
	call("PUT", "/playlists/loop", "{'items': []}");
	assert_int_equal(pixel_at(loop_picture("a", 0), 0, 0), 0);
}

/* Noise does not shrink, so the 32 MiB of the large board hold 42 of its pictures. */
static void a_large_loop_is_cut_at_one_instant_for_every_node(void **state)
{
	rig_start();
	put_noise("loop", 512, 512);
	rig_node("a", "hub75:64x32");
	rig_stop(rig_node("b", "ddp:512x512"), SIGTERM);
	call("PUT", "/walls/w",
		"{" STANDBY ", 'panels': [{'node': 'a', 'width': 4, 'height': 4},"
		" {'node': 'b', 'width': 512, 'height': 512}]}");
	assert_json_has(standby_of("a"), "{'duration_ms': 4200, 'cut': true}");
	assert_json_has(call("GET", "/nodes/b", NULL),
		"{'standby': {'ready': false, 'duration_ms': 4200}}");
	child_await_output(&rig.server, "only the first 4.2 s");
}

/* Its calendar is a minute out. */
static struct onlooker launch_with_wrong_clock(const char *name)
{
	const char *preload = getenv("CLOCK_SHIFT_LIBRARY"), *options = getenv("ASAN_OPTIONS");
	long long shift_s = 60;

	if (!preload)
		fail_now("Set CLOCK_SHIFT_LIBRARY, as meson test does.");
	setenv("CLOCK_SHIFT_FILE", scratch_file("shift", &shift_s, sizeof shift_s), 1);
	setenv("ASAN_OPTIONS", text_of("%s:verify_asan_link_order=0", options ? options : ""), 1);
	setenv("LD_PRELOAD", preload, 1);

	struct onlooker onlooker = onlooker_launch(name, name, rig.link);

	unsetenv("LD_PRELOAD");
	return onlooker;
}

static uint32_t color_of_minute(int minutes_ahead)
{
	return (clock_calendar_us() / (60 * US_PER_S) + minutes_ahead) % 2 ? BLUE : GREEN;
}

static void nodes_play_in_step_and_after_a_reboot(void **state)
{
	struct error err;

	rig_start();
	call("PUT", "/playlists/loop",
		"{'items': [{'type': 'color', 'color': '#00ff00', 'duration_ms': 60000},"
		" {'type': 'color', 'color': '#0000ff', 'duration_ms': 60000}]}");
	put_pixel_wall("w", "abc", STANDBY);

	struct onlooker a = onlooker_join("a", rig.link), b = launch_with_wrong_clock("b"),
			c = onlooker_join("c", rig.link);

	standby_of("a");
	standby_of("b");
	standby_of("c");
	rig_stop(&rig.server, SIGKILL);
	rig_stop(c.node, SIGTERM);
	c = launch_with_wrong_clock("c");

	/* A node that knew the server keeps its time. One that boots has only its own. */
	AWAIT(onlooker_next(a) == color_of_minute(0));
	AWAIT(onlooker_next(b) == color_of_minute(0));
	AWAIT(onlooker_next(c) == color_of_minute(1));
	assert_ok(file_write(scratch_path("shift"), &(long long){ 0 }, sizeof(long long), &err),
		&err);
	AWAIT(onlooker_next(c) == color_of_minute(0));
}

static void the_loop_keeps_to_the_brightness_and_the_budget(void **state)
{
	rig_start();
	put_color("loop", 0xffffff);
	put_pixel_wall("dim", "a", STANDBY ", 'brightness': 25");
	call("PUT", "/walls/limited",
		"{" STANDBY ", 'budget_amps': 1,"
		" 'panels': [{'node': 'b', 'width': 1, 'height': 1, 'full_white_amps': 4}]}");

	struct onlooker a = onlooker_join("a", rig.link), b = onlooker_join("b", rig.link);

	standby_of("a");
	standby_of("b");
	rig_stop(&rig.server, SIGKILL);
	/* A quarter of the light, at gamma 2.2. */
	onlooker_await(a, 0x888888);
	onlooker_await(b, 0x888888);
}

static void a_damaged_loop_is_fetched_again(void **state)
{
	rig_start();
	put_color("loop", BLUE);
	put_pixel_wall("w", "a", STANDBY);

	struct onlooker a = onlooker_join("a", rig.link);
	const char *path = loop_path("a");
	FILE *file = fopen(path, "r+be");

	rig_stop(a.node, SIGTERM);
	assert_true(file && fseek(file, -1, SEEK_END) == 0 && fputc(7, file) == 7);
	fclose(file);

	int64_t tiles = get_number("/nodes/a", "tiles_sent");

	child_await_output(onlooker_launch("a", "a", rig.link).node, "Its digest is wrong");
	AWAIT(get_number("/nodes/a", "tiles_sent") > tiles);
	assert_int_equal(pixel_at(loop_picture("a", 0), 0, 0), BLUE);
}

static void a_node_that_cannot_save_says_so_and_plays_on(void **state)
{
	struct error err;

	rig_start();
	put_color("live", BLUE);
	assert_ok(file_make_directory(scratch_path("node-a/fallback.new"), &err), &err);
	put_pixel_wall("w", "a", "'default_playlist': 'live', 'on_lost': 'dark'");

	struct onlooker a = onlooker_join("a", rig.link);

	AWAIT(json_is_string(json_object_get(call("GET", "/nodes/a", NULL), "warning")));
	assert_contains(child_output(a.node), "not ready to lose the server. Cannot write");
	onlooker_await(a, BLUE);
	rig_stop(&rig.server, SIGKILL);
	onlooker_await(a, 0);
}

int main(void)
{
	tests_set_teardown(onlookers_teardown);
	TEST(each_node_keeps_its_part_of_the_playlist);
	TEST(the_loop_follows_edits_and_is_not_sent_twice);
	TEST(nothing_in_the_loop_goes_out_of_date);
	TEST(a_long_playlist_is_cut);
	TEST(a_large_loop_is_cut_at_one_instant_for_every_node);
	TEST(nodes_play_in_step_and_after_a_reboot);
	TEST(the_loop_keeps_to_the_brightness_and_the_budget);
	TEST(a_damaged_loop_is_fetched_again);
	TEST(a_node_that_cannot_save_says_so_and_plays_on);
	return tests_run();
}
