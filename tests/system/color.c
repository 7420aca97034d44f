/* Calibration and the current budget, read back from the light of simulated boards. */
#include <signal.h>

#include "tests/system/client.h"

#define LIGHT_A "/nodes/a/snapshot.png"
#define LIGHT_B "/nodes/b/snapshot.png"
#define POWER "/walls/lobby/power"

static void start_wall(void)
{
	rig_start();
	call("PUT", "/playlists/day", "{'items': [{'type': 'color', 'color': '#ff80ff'}]}");
	call("PUT", "/walls/lobby",
		"{'default_playlist': 'day', 'grid': {'columns': 2, 'rows': 1, 'panel_width': 64,"
		" 'panel_height': 32, 'nodes': ['a', 'b']}}");
	rig_node("a", "hub75:64x32");
	rig_node("b", "hub75:32x16,chain=4,rows=2,serpentine=yes,layout=stripe,order=2:brg");
}

/* Half the light reads 0xba, and a quarter 0x88. */
static void calibration_acts_on_a_frozen_picture(void **state)
{
	start_wall();
	await_color(LIGHT_B, 0xff80ff);
	call("PATCH", "/walls/lobby", "{'frozen': true}");
	call("PATCH", "/walls/lobby/panels/2", "{'gain': {'r': 0.5}}");
	await_color(LIGHT_B, 0xba80ff);
	call("PATCH", "/walls/lobby/panels/2", "{'gamma': 1}");
	await_color(LIGHT_B, 0xbabaff);
	call("PATCH", "/walls/lobby/panels/2", "{'brightness': 50, 'gain': {'g': 0}}");
	await_color(LIGHT_B, 0x8800ba);
	await_color(LIGHT_A, 0xff80ff);

	call("PATCH", "/walls/lobby",
		"{'frozen': false, 'grid': {'columns': 1, 'rows': 2, 'nodes': ['b', 'a']}}");
	rig_stop(&rig.server, SIGTERM);
	rig_start();
	await_json("/nodes/a", "{'online': true}");
	await_json("/nodes/b", "{'online': true}");
	call("PUT", "/playlists/day", "{'items': [{'type': 'color', 'color': 'red'}]}");
	await_color(LIGHT_A, 0xff0000);
	await_color(LIGHT_B, 0x880000);
}

static void play_halves(struct rgb left, struct rgb right)
{
	struct image *picture = kept(image_create(128, 32));
	struct image half = image_view(picture, (struct rect){ 64, 0, 64, 32 });

	image_fill(picture, left);
	image_fill(&half, right);
	upload_image("halves.png", picture);
	call("PUT", "/playlists/day", "{'items': [{'type': 'media', 'media': 'halves.png'}]}");
}

static void a_budget_dims_every_board_alike(void **state)
{
	const struct rgb red = { 255, 0, 0 }, white = { 255, 255, 255 };

	start_wall();
	play_halves(red, white);
	await_json(POWER, "{'budget_amps': null, 'amps': 5.461, 'dimmed_to': 1.0}");
	call("PATCH", "/walls/lobby/panels/1", "{'full_white_amps': 6}");
	call("PATCH", "/walls/lobby/panels/2", "{'full_white_amps': 6}");
	call("PATCH", "/walls/lobby", "{'budget_amps': 4}");
	await_color(LIGHT_A, 0xba0000);
	await_color(LIGHT_B, 0xbababa);
	await_json(POWER,
		"{'budget_amps': 4, 'amps': 4.0, 'unlimited_amps': 8.0, 'dimmed_to': 0.5,"
		" 'panels': [{'amps': 1.0}, {'number': 2, 'amps': 3.0, 'full_white_amps': 6.0}]}");

	/* The light returns though the picture is still, and though the first board's never
	 * changed. */
	play_halves(red, (struct rgb){ 0 });
	await_color(LIGHT_A, 0xff0000);
	await_json(POWER, "{'amps': 2.0, 'dimmed_to': 1.0}");
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(calibration_acts_on_a_frozen_picture);
	TEST(a_budget_dims_every_board_alike);
	return tests_run();
}
