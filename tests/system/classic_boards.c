/* The classic boards under a real server, read back from their models. */
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "tests/system/client.h"

#define WIDTH 512
#define HEIGHT 312

/* The model's test card is half the column in red and half the row in green, and blue if frozen. */
static void await_screen(const char *node, int left, int top, int zoom, bool frozen)
{
	struct image *want = kept(image_create(WIDTH, HEIGHT));

	for (int y = 0; y < HEIGHT; y++)
		for (int x = 0; x < WIDTH; x++) {
			uint8_t *pixel = image_at(want, x, y);

			pixel[0] = (left + x / zoom) / 2;
			pixel[1] = (top + y / zoom) / 2;
			pixel[2] = frozen ? 255 : 0;
		}
	await_image(path_of("/nodes/%s/snapshot.png", node), want, 0);
}

static void start_render_context(void)
{
	rig_start();
	call("PUT", "/playlists/day",
		"{'items': [{'type': 'text', 'text': 'moving', 'effect': 'left'}]}");
	call("PUT", "/walls/studio",
		"{'width': 512, 'height': 312, 'default_playlist': 'day',"
		" 'grid': {'columns': 2, 'rows': 2, 'nodes': ['1', '2', '3', '4']}}");
}

static void televisions_follow_their_wall(void **state)
{
	static const char *const names[] = { "1", "2", "3", "4" };

	start_render_context();
	for (int i = 0; i < 4; i++) {
		rig_node(names[i], path_of("tv-wall,screen=%s", names[i]));
		await_screen(names[i], i % 2 * 256, i / 2 * 156, 2, false);
	}
	call("PATCH", "/walls/studio", "{'frozen': true}");
	await_screen("4", 256, 156, 2, true);
	call("PATCH", "/walls/studio", "{'frozen': false, 'mode': 'clone'}");
	await_screen("4", 0, 0, 1, false);
	call("PATCH", "/walls/studio",
		"{'mode': 'tiled', 'grid': {'columns': 3, 'rows': 3,"
		" 'nodes': [null, null, '1', null, '2', null, '3', null, '4']}}");
	await_screen("1", 341, 0, 3, false);
	await_screen("2", 170, 104, 3, false);
	await_screen("3", 0, 208, 3, false);
	await_screen("4", 341, 208, 3, false);
	await_json("/nodes/4", "{'takes_pixels': false, 'tiles_sent': 0, 'frames_shown': 0}");
	call("DELETE", "/walls/studio", NULL);
	await_screen("4", 0, 0, 1, false);
}

static bool warns_of(const char *part)
{
	const char *warning =
		json_string_value(json_object_get(call("GET", "/nodes/2", NULL), "warning"));

	return part ? warning && strstr(warning, part) : !warning || !*warning;
}

static void a_television_reports_what_it_cannot_show(void **state)
{
	static const char *const troubles[][2] = {
		{ "'width': 300", "It is 300 pixels wide" },
		{ "'width': 256, 'rotation': 180", "Set rotation to 0" },
		{ "'width': 256, 'flip_x': true", "flip_x" },
		{ "'width': 256, 'flip_y': true", "flip_y" },
		{ "'width': 256", NULL },
	};

	start_render_context();
	rig_node("2", "tv-wall,screen=2");
	for (size_t i = 0; i < ARRAY_LEN(troubles); i++) {
		char body[128];

		snprintf(body, sizeof body, "{'panels': [{'node': '2', 'height': 156, %s}]}",
			troubles[i][0]);
		call("PATCH", "/walls/studio", body);
		AWAIT(warns_of(troubles[i][1]));
		await_screen("2", troubles[i][1] ? 256 : 0, 0, 2, false);
	}
}

static void a_one_colour_board_shows_blue_and_dims(void **state)
{
	rig_start();
	call("PUT", "/playlists/day", "{'items': [{'type': 'color', 'color': 'blue'}]}");
	call("PUT", "/walls/sign",
		"{'default_playlist': 'day', 'panels': [{'node': 'a', 'width': 128, 'height': 16}]}");

	struct child *node = rig_node("a", "tv-wall");

	/* The name passes to a board that does take pixels. */
	rig_stop(node, SIGTERM);
	await_json("/nodes/a", "{'online': false}");
	rig_node("a", "serial-column,chain=4");
	await_color("/nodes/a/snapshot.png", 0xffffff);
	call("PATCH", "/walls/sign", "{'brightness': 50}");
	await_color("/nodes/a/snapshot.png", 0xbababa);
	await_json("/nodes/a", "{'takes_pixels': true, 'ghost_ns': 0}");
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(televisions_follow_their_wall);
	TEST(a_television_reports_what_it_cannot_show);
	TEST(a_one_colour_board_shows_blue_and_dims);
	return tests_run();
}
