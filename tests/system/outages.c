/* Losing the server, the link or a node, and getting it back. */
#include <signal.h>
#include <unistd.h>

#include "proto/wire/message.h"
#include "tests/system/cable.h"
#include "tests/system/onlooker.h"
#include "tests/system/outage.h"

#define RED 0xff0000
#define GREEN 0x00ff00
#define BLUE 0x0000ff
#define LIVE "'default_playlist': 'live'"
#define READY "{'standby': {'ready': true}}"
#define ROUNDS 20
#define WARM_ROUNDS 4

/* AddressSanitizer holds freed memory back, and finds leaks itself when a program ends. */
#if defined __SANITIZE_ADDRESS__ || defined __SANITIZE_THREAD__
#define MEMORY_SLACK_KIB (256 << 10)
#else
#define MEMORY_SLACK_KIB 512
#endif

static void check_fallbacks(void **state)
{
	const struct outage *outage = *state;

	rig_start();
	put_color("live", RED);
	call("PUT", "/playlists/loop",
		"{'items': [{'type': 'color', 'color': '#00ff00', 'duration_ms': 100},"
		" {'type': 'color', 'color': '#0000ff', 'duration_ms': 100}]}");
	put_pixel_wall("held", "h", LIVE);
	put_pixel_wall("dark", "d", LIVE ", 'on_lost': 'dark'");
	put_pixel_wall("moving", "s", LIVE ", 'on_lost': 'standby', 'standby_playlist': 'loop'");

	const char *address = cable_lay();
	struct onlooker held = onlooker_join("h", address), dark = onlooker_join("d", address),
			moving = onlooker_join("s", address);

	onlooker_await(held, RED);
	onlooker_await(dark, RED);
	onlooker_await(moving, RED);
	await_json("/nodes/s", READY);
	AWAIT(access(scratch_path("node-d/fallback"), F_OK) == 0);

	outage->begin();
	onlooker_await(dark, 0);
	for (int lap = 0; lap < 2; lap++) {
		onlooker_await(moving, GREEN);
		onlooker_await(moving, BLUE);
	}
	child_await_output(held.node, "holding the last frame");
	onlooker_forget(held);
	assert_int_equal(onlooker_next(held), RED);

	outage->end();
	onlooker_await(dark, RED);
	onlooker_await(moving, RED);
	put_color("live", 0xffffff);
	onlooker_await(held, 0xffffff);
	for (uint32_t seen; (seen = onlooker_next(moving)) != 0xffffff;)
		assert_int_equal(seen, RED);
}

/* Nothing but the frame that was there, or the fallback, may come before the wanted one. */
static void await_only(struct onlooker onlooker, uint32_t before, uint32_t wanted)
{
	int64_t deadline_ns = clock_monotonic_ns() + PATIENCE_NS;

	for (uint32_t seen; (seen = onlooker_next(onlooker)) != wanted;)
		if ((seen != before && seen != GREEN) || clock_monotonic_ns() > deadline_ns)
			fail_now("The board shows %06x between %06x and %06x.", seen, before,
				wanted);
}

static void draw(uint32_t color)
{
	put_color("live", color);
	await_color("/walls/w/canvas.png", color);
}

/* Most outages are short, to spare time; every tenth lasts until the loop plays. */
static const struct comeback {
	const char *name;
	int brief, lasting;
	bool server_lives;
} comebacks[] = {
	{ "the server comes back 20 times", OUTAGE_KILLED, OUTAGE_KILLED, false },
	{ "the link comes back 20 times", OUTAGE_REFUSED, OUTAGE_SILENT, true },
};

static void check_comebacks(void **state)
{
	const struct comeback *row = *state;

	rig_start();
	put_color("live", RED);
	put_color("loop", GREEN);
	put_pixel_wall("w", "a", LIVE ", 'on_lost': 'standby', 'standby_playlist': 'loop'");

	struct onlooker a = onlooker_join("a", cable_lay());
	const struct child *processes[] = { a.node, &rig.server };
	int64_t kib[2] = { 0 };
	size_t descriptors[2] = { 0 };

	onlooker_await(a, RED);
	await_json("/nodes/a", READY);
	for (uint32_t round = 1; round <= ROUNDS; round++) {
		bool lasting = round % 10 == WARM_ROUNDS;
		const struct outage *outage = &outages[lasting ? row->lasting : row->brief];

		outage->begin();
		if (row->server_lives)
			draw(BLUE); /* which is out of date by the time that it could arrive */
		if (lasting)
			await_only(a, RED + round - 1, GREEN);
		if (row->server_lives)
			draw(RED + round);
		outage->end();
		draw(RED + round);
		await_only(a, RED + round - 1, RED + round);
		for (size_t i = 0; round == WARM_ROUNDS && i < ARRAY_LEN(processes); i++) {
			kib[i] = resident_kib(processes[i]);
			descriptors[i] = descriptor_count(processes[i]);
		}
	}
	for (size_t i = 0; i < 1U + row->server_lives; i++) {
		AWAIT(descriptor_count(processes[i]) <= descriptors[i]);
		assert_in_range(resident_kib(processes[i]), 1, kib[i] + MEMORY_SLACK_KIB);
	}
}

static void a_node_that_was_stopped_skips_what_waited_for_it(void **state)
{
	rig_start();
	put_color("live", RED);
	put_pixel_wall("w", "ab", LIVE);

	struct onlooker a = onlooker_join("a", rig.link), b = onlooker_join("b", rig.link);

	onlooker_await(a, RED);
	child_suspend(a.node);

	int64_t stopped_ns = clock_monotonic_ns();

	draw(BLUE);
	onlooker_await(b, BLUE);
	await_json("/nodes/a", "{'online': false}");
	draw(0xffffff);
	onlooker_await(b, 0xffffff);
	AWAIT(clock_monotonic_ns() > stopped_ns + LINK_SILENCE_NS);
	kill(a.node->pid, SIGCONT);

	/* The guardian darkens the board of a node that has stalled. */
	for (uint32_t seen; (seen = onlooker_next(a)) != 0xffffff;)
		assert_true(seen == RED || seen == 0);
}

static void a_spare_takes_over_from_a_killed_node_in_one_step(void **state)
{
	rig_start();
	put_color("live", RED);
	put_color("loop", GREEN);
	put_pixel_wall("w", "ab", LIVE ", 'on_lost': 'standby', 'standby_playlist': 'loop'");

	struct onlooker a = onlooker_join("a", rig.link), b = onlooker_join("b", rig.link),
			spare = onlooker_join("spare", rig.link);

	onlooker_await(b, RED);
	rig_stop(a.node, SIGKILL);
	draw(BLUE);
	await_only(b, RED, BLUE);
	await_json("/nodes/a", "{'online': false}");

	call("PATCH", "/walls/w/panels/1", "{'node': 'spare'}");
	onlooker_await(spare, BLUE);
	await_json("/nodes/spare", READY);
	await_json("/nodes/b", READY);
	assert_json_has(call("GET", "/nodes/b", NULL), "{'online': true, 'tiles_sent': 2}");
}

int main(void)
{
	tests_set_teardown(onlookers_teardown);
	tests_add_rows(check_fallbacks, outages, OUTAGE_SILENT + 1, sizeof outages[0]);
	TEST_ROWS(check_comebacks, comebacks);
	TEST(a_node_that_was_stopped_skips_what_waited_for_it);
	TEST(a_spare_takes_over_from_a_killed_node_in_one_step);
	return tests_run();
}
