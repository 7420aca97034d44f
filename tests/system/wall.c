/* From an upload to the light of each simulated board. */
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "tests/support/sample.h"
#include "tests/system/client.h"

#define BOARD "hub75:64x32"
#define TWO_BOARDS \
	"'grid': {'columns': 2, 'rows': 1, 'panel_width': 64, 'panel_height': 32, 'nodes': ['a', 'b']}"

static void play(const char *items)
{
	char body[512];

	snprintf(body, sizeof body, "{'items': [%s]}", items);
	call("PUT", "/playlists/day", body);
	call("PATCH", "/walls/lobby", "{'default_playlist': 'day'}");
}

static const struct image *play_noise(int width, int height)
{
	uint64_t seed = 3;
	struct image *picture = kept(seeded_image(&seed, width, height));

	upload_image("noise.png", picture);
	play("{'type': 'media', 'media': 'noise.png'}");
	return picture;
}

static void start_two_boards(void)
{
	rig_start();
	call("PUT", "/walls/lobby", "{" TWO_BOARDS "}");
	rig_node("a", BOARD);
	rig_node("b", BOARD);
}

static void six_boards_show_their_parts_of_a_picture(void **state)
{
	rig_start();
	call("PUT", "/walls/lobby",
		"{'grid': {'columns': 3, 'rows': 2, 'panel_width': 64, 'panel_height': 32,"
		" 'nodes': ['1', '2', '3', '4', '5', '6']}}");

	const struct image *picture = play_noise(192, 64);

	assert_images_equal(get_image("/playlists/day/frame.png?wall=lobby"), picture);
	await_image("/walls/lobby/canvas.png", picture, 0);
	for (int i = 0; i < 6; i++) {
		char name[] = { (char)('1' + i), '\0' };
		struct image part =
			image_view(picture, (struct rect){ i % 3 * 64, i / 3 * 32, 64, 32 });

		rig_node(name, BOARD);
		await_image(path_of("/nodes/%s/snapshot.png", name), &part, BOARD_TOLERANCE);
		await_json(path_of("/nodes/%s", name),
			"{'frames_shown': 1, 'ghost_ns': 0, 'wall': 'lobby'}");
	}
	assert_images_near(get_image("/walls/lobby/snapshot.png"), picture, BOARD_TOLERANCE);
}

/* Board pixel (x, y) shows canvas pixel (x0 + (xx·x + xy·y) / zoom, y0 + (yx·x + yy·y) / zoom). */
static const struct mounting {
	const char *panel;
	int x0, xx, xy, y0, yx, yy, zoom;
} mountings[] = {
	{ "{'x': 5, 'y': 7, 'width': 64, 'height': 32}", 5, 1, 0, 7, 0, 1, 1 },
	{ "{'width': 32, 'height': 64, 'rotation': 90}", 0, 0, 1, 63, -1, 0, 1 },
	{ "{'width': 64, 'height': 32, 'rotation': 180}", 63, -1, 0, 31, 0, -1, 1 },
	{ "{'width': 32, 'height': 64, 'rotation': 270}", 31, 0, -1, 0, 1, 0, 1 },
	{ "{'width': 64, 'height': 32, 'flip_x': true}", 63, -1, 0, 0, 0, 1, 1 },
	{ "{'width': 64, 'height': 32, 'flip_y': true}", 0, 1, 0, 31, 0, -1, 1 },
	{ "{'x': 8, 'y': 8, 'width': 16, 'height': 8}", 8, 1, 0, 8, 0, 1, 4 },
};

static void a_panel_is_placed_turned_flipped_and_zoomed(void **state)
{
	struct image *want = kept(image_create(64, 32));

	rig_start();
	call("PUT", "/walls/lobby", "{'width': 80, 'height': 80}");
	rig_node("a", BOARD);

	const struct image *picture = play_noise(80, 80);

	for (const struct mounting *m = mountings; m < mountings + ARRAY_LEN(mountings); m++) {
		for (int y = 0; y < 32; y++)
			for (int x = 0; x < 64; x++)
				memcpy(image_at(want, x, y),
					image_at(picture, m->x0 + (m->xx * x + m->xy * y) / m->zoom,
						m->y0 + (m->yx * x + m->yy * y) / m->zoom),
					3);
		call("PUT", "/walls/lobby/panels/1", m->panel);
		call("PATCH", "/walls/lobby/panels/1", "{'node': 'a'}");
		await_image("/nodes/a/snapshot.png", want, BOARD_TOLERANCE);
	}
}

static void clone_mode_gives_every_board_the_whole_canvas(void **state)
{
	struct image *want = kept(image_create(64, 32));

	start_two_boards();
	image_scale(want, play_noise(128, 32));
	call("PATCH", "/walls/lobby", "{'mode': 'clone'}");
	await_image("/nodes/a/snapshot.png", want, BOARD_TOLERANCE);
	await_image("/nodes/b/snapshot.png", want, BOARD_TOLERANCE);
}

static void brightness_dims_the_light_and_not_the_canvas(void **state)
{
	start_two_boards();
	play("{'type': 'color', 'color': 'white'}");
	await_color("/walls/lobby/snapshot.png", 0xffffff);
	call("PATCH", "/walls/lobby", "{'brightness': 50}");
	await_color("/walls/lobby/snapshot.png", 0xbababa); /* half the light, through gamma 2.2 */
	assert_int_equal(pixel_at(get_image("/walls/lobby/canvas.png"), 0, 0), 0xffffff);
	call("PATCH", "/walls/lobby", "{'brightness': 0}");
	await_color("/walls/lobby/snapshot.png", 0);
}

static void a_frozen_wall_holds_through_edits_until_it_thaws(void **state)
{
	start_two_boards();
	play("{'type': 'color', 'color': 'red'}");
	call("PATCH", "/walls/lobby", "{'frozen': true}");
	await_color("/walls/lobby/canvas.png", 0xff0000);
	play("{'type': 'color', 'color': 'blue'}");
	assert_int_equal(pixel_at(get_image("/walls/lobby/canvas.png"), 0, 0), 0xff0000);
	call("PATCH", "/walls/lobby", "{'brightness': 50}");
	await_color("/walls/lobby/snapshot.png", 0xba0000);
	call("PATCH", "/walls/lobby", "{'frozen': false, 'brightness': 100}");
	await_color("/walls/lobby/snapshot.png", 0x0000ff);
}

static void a_jump_beneath_a_frozen_wall_is_reported_as_made(void **state)
{
	start_two_boards();
	play("{'type': 'color', 'color': 'red', 'duration_ms': 600000},"
	     " {'type': 'color', 'color': 'blue', 'duration_ms': 600000}");
	call("PATCH", "/walls/lobby", "{'frozen': true}");

	int64_t past_lead_ns = clock_monotonic_ns() + 100 * NS_PER_MS;

	AWAIT(clock_monotonic_ns() > past_lead_ns);
	call("POST", "/walls/lobby/jump", "{'index': 1}");
	assert_int_equal(get_number("/walls/lobby/now", "index"), 1);
}

static void a_frozen_ticker_is_the_same_after_a_restart(void **state)
{
	start_two_boards();
	play("{'type': 'text', 'text': 'The quick brown fox jumps over the dog', 'effect': 'left', 'speed': 90}");
	AWAIT(image_distance(
		      get_image("/nodes/a/snapshot.png"), get_image("/nodes/b/snapshot.png")) > 0 &&
		get_number("/walls/lobby/now", "offset_ms") > 500);
	call("PATCH", "/walls/lobby", "{'frozen': true}");

	const struct image *held = get_image("/walls/lobby/canvas.png");

	await_image("/walls/lobby/snapshot.png", held, BOARD_TOLERANCE);
	rig_stop(&rig.server, SIGTERM);
	rig_start();
	assert_images_equal(get_image("/walls/lobby/canvas.png"), held);
}

static void several_walls_play_at_once(void **state)
{
	start_two_boards();
	play("{'type': 'color', 'color': 'red'}");
	call("DELETE", "/walls/lobby/panels/2", NULL);
	call("PUT", "/playlists/other", "{'items': [{'type': 'color', 'color': 'lime'}]}");
	call("PUT", "/walls/hall",
		"{'fps': 1, 'default_playlist': 'other', 'panels': [{'node': 'b', 'width': 8, 'height': 8}]}");
	await_color("/nodes/a/snapshot.png", 0xff0000);
	await_color("/nodes/b/snapshot.png", 0x00ff00);
	call("PATCH", "/walls/hall", "{'default_playlist': null}");
	await_color("/nodes/b/snapshot.png", 0);
	assert_json_has(
		call("GET", "/walls/hall/now", NULL), "{'playlist': null, 'reason': 'dark'}");
}

static void a_large_clip_plays_on_the_boards(void **state)
{
	start_two_boards();
	assert_json_has(upload_file("pan", sample_footage()),
		"{'type': 'video', 'width': 1280, 'duration_ms': 14000}");
	play("{'type': 'media', 'media': 'pan', 'fit': 'cover'}");
	AWAIT(get_number("/nodes/b", "frames_shown") >= 20);
	call("PATCH", "/walls/lobby", "{'frozen': true}");

	/* Frozen, the boards can be held against previews: 20 frames a second, so within 50 ms. */
	const struct image *held = get_image(text_of("/playlists/day/frame.png?wall=lobby&t_ms=%d",
		(int)get_number("/walls/lobby/now", "offset_ms")));

	assert_true(image_distance(held, get_image("/playlists/day/frame.png?wall=lobby")) > 20);
	/* The canvas waits only so long for a decoder. */
	await_image("/walls/lobby/canvas.png", held, 0);
	await_image("/walls/lobby/snapshot.png", held, BOARD_TOLERANCE);
	assert_images_equal(get_image("/walls/lobby/canvas.png"), held);
}

static void an_edit_or_a_restart_leaves_the_playing_item_running(void **state)
{
	start_two_boards();
	play("{'type': 'color', 'color': 'red'}, {'type': 'color', 'color': 'blue', 'duration_ms': 600000}");
	call("POST", "/walls/lobby/jump", "{'index': 1}");
	AWAIT(get_number("/walls/lobby/now", "offset_ms") >= 300);

	play("{'type': 'text', 'text': 'new'}, {'type': 'color', 'color': 'lime'},"
	     " {'type': 'color', 'color': 'blue', 'duration_ms': 600000}");
	assert_int_equal(get_number("/walls/lobby/now", "index"), 2);
	assert_true(get_number("/walls/lobby/now", "offset_ms") >= 300);

	rig_stop(&rig.server, SIGKILL);
	rig_start();
	assert_int_equal(get_number("/walls/lobby/now", "index"), 2);
	assert_true(get_number("/walls/lobby/now", "offset_ms") >= 300);
	assert_int_equal(pixel_at(get_image("/walls/lobby/canvas.png"), 0, 0), 0x0000ff);
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(six_boards_show_their_parts_of_a_picture);
	TEST(a_panel_is_placed_turned_flipped_and_zoomed);
	TEST(clone_mode_gives_every_board_the_whole_canvas);
	TEST(brightness_dims_the_light_and_not_the_canvas);
	TEST(a_frozen_wall_holds_through_edits_until_it_thaws);
	TEST(a_jump_beneath_a_frozen_wall_is_reported_as_made);
	TEST(a_frozen_ticker_is_the_same_after_a_restart);
	TEST(several_walls_play_at_once);
	TEST(a_large_clip_plays_on_the_boards);
	TEST(an_edit_or_a_restart_leaves_the_playing_item_running);
	return tests_run();
}
