#include "node/display/display.h"

#include <stdatomic.h>
#include <unistd.h>

#include "tests/support/child.h"
#include "tests/support/test.h"

#define HOUR_NS (3600 * NS_PER_S)

/* A hub75 on a null port, with both drivers open to changes. */
static struct rig {
	struct board_driver board_driver;
	struct port_driver port_driver;
	struct board *board;
	struct port *port;
	struct display *display;
	atomic_int scans;
	atomic_llong scanned_ns, duration_ns;
	atomic_bool broken, stretched;
} rig;

static bool count_scan(struct port *port, struct scan_report *report, struct error *err)
{
	rig.scanned_ns = clock_monotonic_ns();
	rig.scans++;
	*report = (struct scan_report){ .duration_ns = rig.duration_ns, .ghost_ns = 7 };
	return !rig.broken || error_set(err, ERROR_SYSTEM, "Unplugged.");
}

static bool place_left_only(const struct board *board, const struct placement *placement,
	struct port *port, struct error *err)
{
	return placement->x == 0 || error_set(err, ERROR_UNSUPPORTED, "Too far right.");
}

static void start(bool real_time)
{
	struct error err;

	rig = (struct rig){ .board_driver = hub75_board, .port_driver = null_port };
	rig.duration_ns = 4 * NS_PER_MS;
	rig.port_driver.faster = "Oil the port.";
	rig.board_driver.place = place_left_only;
	rig.port_driver.end_scan = count_scan;
	rig.port_driver.real_time = real_time;
	rig.board = board_create("hub75:4x2", &err);
	assert_ok(rig.board, &err);
	rig.board->driver = &rig.board_driver;
	rig.port = board_connect(rig.board, &null_port, NULL, &err);
	rig.port->driver = &rig.port_driver;
	rig.display = display_start(rig.board, rig.port, &err);
	assert_ok(rig.display, &err);
}

static int stop(void **state)
{
	struct error err;

	display_stop(rig.display);
	board_disconnect(rig.board, rig.port, &err);
	board_destroy(rig.board);
	return 0;
}

/* The server's clock is an hour ahead. */
static void learn_clock(void)
{
	display_set_clock(
		rig.display, (struct clock_estimate){ .known = true, .server_ns = HOUR_NS });
}

static void submit(uint8_t blue, int64_t node_ns)
{
	struct image *dot = image_create(1, 1);

	image_fill(dot, (struct rgb){ 0, 0, blue });
	display_submit(rig.display, dot, &TONE_PLAIN, node_ns + HOUR_NS);
	image_destroy(dot);
}

static uint32_t showing(void)
{
	struct image *image = display_picture(rig.display);
	uint32_t color = pixel_at(image, 3, 1);

	image_destroy(image);
	return color;
}

static void scans_once_and_never_early(void **state)
{
	start(false);
	learn_clock();

	int64_t due_ns = clock_monotonic_ns() + 50 * NS_PER_MS;

	submit(1, due_ns);
	submit(2, due_ns + HOUR_NS);
	AWAIT(display_status(rig.display).frames_shown == 1);
	assert_true(rig.scanned_ns >= due_ns);
	assert_int_equal(rig.scans, 1);
	assert_int_equal(showing(), 1);
	assert_int_equal(display_status(rig.display).refresh.millihertz, 250000);
	assert_int_equal(display_status(rig.display).ghost_ns, 7);
}

static void frames_wait_for_the_clock(void **state)
{
	start(false);
	for (int blue = 1; blue <= 3; blue++)
		submit(blue, clock_monotonic_ns() - NS_PER_S + blue);
	assert_int_equal(showing(), 0);
	learn_clock();
	AWAIT(display_status(rig.display).frames_shown == 1);
	assert_int_equal(showing(), 3);
	assert_int_equal(display_status(rig.display).frames_dropped, 2);
	assert_int_equal(display_status(rig.display).frames_late, 1);
}

static void a_new_clock_voids_waiting_frames(void **state)
{
	start(false);
	learn_clock();
	submit(1, 0);
	AWAIT(showing() == 1);
	submit(2, clock_monotonic_ns() + HOUR_NS);
	display_forget_clock(rig.display);
	assert_int_equal(display_status(rig.display).frames_dropped, 1);
	assert_int_equal(showing(), 1);
}

static void a_real_time_port_is_scanned_without_pause(void **state)
{
	start(true);
	learn_clock();
	submit(1, 0);
	AWAIT(rig.scans > 100);
	submit(2, 1);
	AWAIT(display_status(rig.display).frames_shown == 2);
	assert_int_equal(showing(), 2);
}

static void a_board_can_refuse_its_place(void **state)
{
	start(false);
	display_place(rig.display, &(struct placement){ .x = 5 });
	AWAIT(display_status(rig.display).place_trouble.code == ERROR_UNSUPPORTED);
	display_place(rig.display, &(struct placement){ .x = 0 });
	AWAIT(display_status(rig.display).place_trouble.code == ERROR_NONE);
}

static void a_held_picture_is_repeated_no_sooner_than_asked(void **state)
{
	int64_t began_ns = clock_monotonic_ns();

	start(true);
	rig.board_driver.repeat_ns = 20 * NS_PER_MS;
	learn_clock();
	submit(1, 0);
	AWAIT(rig.scans >= 4);
	assert_true(clock_monotonic_ns() - began_ns >= 60 * NS_PER_MS);
}

static void a_board_without_pixels_is_only_placed(void **state)
{
	start(true);
	rig.board_driver.takes_no_pixels = true;
	rig.broken = true;
	display_place(rig.display, &(struct placement){ 0 });
	AWAIT(display_status(rig.display).port_trouble.code == ERROR_SYSTEM);
	assert_int_equal(rig.scans, 1);
}

static void a_place_is_repeated_until_the_port_recovers(void **state)
{
	start(true);
	rig.board_driver.repeat_ns = NS_PER_MS;
	rig.broken = true;
	display_place(rig.display, &(struct placement){ 0 });
	AWAIT(display_status(rig.display).port_trouble.code == ERROR_SYSTEM);
	rig.broken = false;
	AWAIT(display_status(rig.display).port_trouble.code == ERROR_NONE);
}

static int64_t real_now_ns(const struct port *port)
{
	return clock_monotonic_ns();
}

static bool end_slow_scan(struct port *port, struct scan_report *report, struct error *err)
{
	usleep(1000);
	if (port->stretch_ppm > 0)
		rig.stretched = true;
	return count_scan(port, report, err);
}

static void scans_are_stretched_only_towards_a_frame(void **state)
{
	start(true);
	rig.port_driver.now_ns = real_now_ns;
	rig.port_driver.end_scan = end_slow_scan;
	learn_clock();
	submit(1, 0);
	AWAIT(rig.scans >= 10);
	assert_false(rig.stretched);
	for (int blue = 2; !rig.stretched; blue++) {
		assert_in_range(blue, 0, 255);
		submit(blue, clock_monotonic_ns() + 40 * NS_PER_MS);
		AWAIT(showing() == (uint32_t)blue);
	}
}

static void warns_below_50_hz(void **state)
{
	start(true);
	rig.duration_ns = 20 * NS_PER_MS + 1;
	learn_clock();
	submit(1, 0);
	AWAIT(display_status(rig.display).refresh_trouble.code != ERROR_NONE);

	struct display_status status = display_status(rig.display);

	assert_int_equal(status.refresh.millihertz, 49999);
	assert_contains(status.refresh_trouble.message, hub75_board.faster);
	assert_contains(status.refresh_trouble.message, "Oil the port.");
	rig.duration_ns = 20 * NS_PER_MS;
	AWAIT(display_status(rig.display).refresh_trouble.code == ERROR_NONE);
}

int main(void)
{
	tests_set_teardown(stop);
	TEST(scans_once_and_never_early);
	TEST(frames_wait_for_the_clock);
	TEST(a_new_clock_voids_waiting_frames);
	TEST(a_real_time_port_is_scanned_without_pause);
	TEST(a_board_can_refuse_its_place);
	TEST(a_held_picture_is_repeated_no_sooner_than_asked);
	TEST(a_board_without_pixels_is_only_placed);
	TEST(a_place_is_repeated_until_the_port_recovers);
	TEST(scans_are_stretched_only_towards_a_frame);
	TEST(warns_below_50_hz);
	return tests_run();
}
