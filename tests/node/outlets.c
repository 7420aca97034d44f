/* The ports that write bytes, down to their system calls. The linker sends ioctl() here. */
#include <arpa/inet.h>
#include <errno.h>
#include <linux/fb.h>
#include <linux/if_ether.h>
#include <linux/spi/spidev.h>
#include <net/if.h>
#include <netpacket/packet.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "node/boards/board.h"
#include "proto/os/file.h"
#include "tests/support/child.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define SPIDEV_BUFSIZ 4096

/* What the fake devices have been told, and what they answer. */
static struct {
	int mode, bits, hz, transfers;
	uint8_t sent[SPIDEV_BUFSIZ];
	size_t sent_size;
	struct fb_var_screeninfo screen;
	struct fb_fix_screeninfo memory;
} device;

static struct board *board;
static struct port *port;
static struct error err;

static int transfer(const struct spi_ioc_transfer *request)
{
	errno = EMSGSIZE;
	if (request->len > SPIDEV_BUFSIZ)
		return -1;
	assert_int_equal(request->speed_hz, device.hz);
	/* NOLINTNEXTLINE(performance-no-int-to-ptr) */
	memcpy(device.sent, (void *)(uintptr_t)request->tx_buf, request->len);
	device.sent_size = request->len;
	device.transfers++;
	return (int)request->len;
}

int fake_ioctl(int fd, unsigned long request, void *argument) __asm__("__wrap_ioctl");

int fake_ioctl(int fd, unsigned long request, void *argument)
{
	errno = ENOTTY;
	if (request == SPI_IOC_MESSAGE(1))
		return transfer(argument);
	if (request == SPI_IOC_WR_MODE)
		device.mode = 1 + *(uint8_t *)argument;
	else if (request == SPI_IOC_WR_BITS_PER_WORD)
		device.bits = *(uint8_t *)argument;
	else if (request == SPI_IOC_WR_MAX_SPEED_HZ)
		device.hz = (int)*(uint32_t *)argument;
	else if (request == FBIOGET_VSCREENINFO && device.screen.xres)
		*(struct fb_var_screeninfo *)argument = device.screen;
	else if (request == FBIOGET_FSCREENINFO)
		*(struct fb_fix_screeninfo *)argument = device.memory;
	else
		return -1;
	return 0;
}

PRINTF_LIKE(2, 3) static bool attach(const char *board_text, const char *port_format, ...)
{
	char text[512];
	struct spec spec;
	va_list args;

	va_start(args, port_format);
	vsnprintf(text, sizeof text, port_format, args);
	va_end(args);
	board = board_create(board_text, &err);
	assert_ok(board, &err);

	const struct port_driver *driver = port_parse(&spec, text, &err);

	port = driver && board_check_port(board, driver, &err)
		? board_connect(board, driver, &spec, &err)
		: NULL;
	return port != NULL;
}

static int detach(void **state)
{
	if (port)
		board_disconnect(board, port, &err);
	board_destroy(board);
	board = NULL;
	port = NULL;
	memset(&device, 0, sizeof device);
	return 0;
}

static bool scan_red_corner(void)
{
	struct image *picture = image_create(board->width, board->height);
	void *prepared = xcalloc(board->prepared_size, 1);
	struct scan_report report;

	picture->pixels[0] = 255;
	board->driver->prepare(board, picture, &TONE_PLAIN, prepared);

	bool ok = board_scan(board, prepared, port, &report, &err);

	free(prepared);
	image_destroy(picture);
	return ok;
}

static void spidev_sends_a_picture_as_one_transfer(void **state)
{
	assert_ok(attach("ws2812:445x1", "spidev:%s", scratch_file("spidev", "", 0)) &&
			scan_red_corner(),
		&err);
	assert_int_equal(device.mode, 1 + SPI_MODE_0);
	assert_int_equal(device.bits, 8);
	assert_int_equal(device.hz, 2400000);
	assert_int_equal(device.transfers, 1);
	assert_int_equal(device.sent_size, 4095);
	assert_memory_equal(device.sent, "\x92\x49\x24\xdb\x6d\xb6", 6);
}

static void spidev_names_the_buffer_that_a_long_chain_needs(void **state)
{
	assert_ok(attach("ws2812:446x1", "spidev:%s", scratch_file("spidev", "", 0)), &err);
	assert_false(scan_red_corner());
	assert_contains(err.message, "spidev.bufsiz=4104");
}

static void a_trace_shows_spi_bit_by_bit(void **state)
{
	const char *path = scratch_path("spi.vcd");
	uint32_t word = 0, words[32] = { 0 };
	size_t count = 0, size;
	bool data = false;

	assert_ok(attach("max7219,chain=2", "vcd:%s", path) && scan_red_corner(), &err);

	char *trace = file_read(path, 1 << 20, &size, &err), *rest = trace;

	assert_contains(trace, " A MOSI $end\n$var wire 1 B SCLK $end\n$var wire 1 C CS $end");
	for (char *line; (line = strsep(&rest, "\n")) && count < ARRAY_LEN(words);) {
		if (line[0] && strcmp(line + 1, "A") == 0)
			data = line[0] == '1';
		else if (strcmp(line, "1B") == 0)
			word = word << 1 | data;
		else if (strcmp(line, "1C") == 0)
			words[count++] = word;
	}
	free(trace);
	assert_int_equal(count, 1 + 13);
	assert_int_equal(words[1 + 4], 0x01800100);
}

static const struct screen_mode {
	const char *name;
	int bits;
	struct fb_bitfield red, green, blue, alpha;
	uint32_t want_red, want_black;
} screen_modes[] = {
	{ "fb: ARGB", 32, { 16, 8, 0 }, { 8, 8, 0 }, { 0, 8, 0 }, { 24, 8, 0 }, 0xffff0000,
		0xff000000 },
	{ "fb: BGR", 24, { 0, 8, 0 }, { 8, 8, 0 }, { 16, 8, 0 }, { 0 }, 0xff, 0 },
	{ "fb: RGB565", 16, { 11, 5, 0 }, { 5, 6, 0 }, { 0, 5, 0 }, { 0 }, 0xf800, 0 },
};

/* An 8x4 screen, one row down in memory whose rows are 40 bytes. */
static const char *make_screen(const struct screen_mode *mode)
{
	uint8_t memory[200];

	device.screen = (struct fb_var_screeninfo){ .xres = 8,
		.yres = 4,
		.yoffset = 1,
		.bits_per_pixel = mode->bits,
		.red = mode->red,
		.green = mode->green,
		.blue = mode->blue,
		.transp = mode->alpha };
	device.memory = (struct fb_fix_screeninfo){
		.smem_len = sizeof memory, .line_length = 40, .visual = FB_VISUAL_TRUECOLOR
	};
	return scratch_file("fb", memset(memory, 0xaa, sizeof memory), sizeof memory);
}

static void check_screen_mode(void **state)
{
	const struct screen_mode *mode = *state;
	const char *path = make_screen(mode);
	size_t size, pixel_size = mode->bits / 8;

	assert_ok(attach("framebuffer:2x2", "fb:%s", path) && scan_red_corner(), &err);

	char *memory = file_read(path, 200, &size, &err);

	assert_ok(memory, &err);
	for (int y = 0; y < 4; y++) {
		for (int x = 0; x < 8; x++) {
			uint32_t pixel = 0,
				 inside = x < 4 && y < 2 ? mode->want_red : mode->want_black;

			memcpy(&pixel, memory + 40 * (y + 1) + x * pixel_size, pixel_size);
			assert_int_equal(pixel, x >= 2 && x < 6 ? inside : 0);
		}
	}
	assert_int_equal((uint8_t)memory[39], 0xaa);
	assert_int_equal((uint8_t)memory[40 + 8 * pixel_size], 0xaa);
	free(memory);
}

static void a_board_larger_than_its_screen_is_told_the_size(void **state)
{
	assert_false(attach("framebuffer:9x4", "fb:%s", make_screen(screen_modes)));
	assert_contains(err.message, "Use --board framebuffer:8x4");
}

static ssize_t receive(int fd, uint8_t *packet, size_t size)
{
	assert_int_equal(
		poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, PATIENCE_NS / NS_PER_MS),
		1);
	return recv(fd, packet, size, 0);
}

static void udp_reaches_a_controller_and_leaves_it_dark(void **state)
{
	struct sockaddr_in address = { .sin_family = AF_INET,
		.sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	socklen_t size = sizeof address;
	int fd = socket(AF_INET, SOCK_DGRAM, 0);
	uint8_t packet[64];

	assert_int_equal(bind(fd, (struct sockaddr *)&address, size), 0);
	getsockname(fd, (struct sockaddr *)&address, &size);
	assert_ok(
		attach("ddp:1x1", "udp:127.0.0.1:%d", ntohs(address.sin_port)) && scan_red_corner(),
		&err);
	assert_int_equal(receive(fd, packet, sizeof packet), 13);
	assert_memory_equal(packet + 10, "\xff\0\0", 3);
	detach(state);
	assert_int_equal(receive(fd, packet, sizeof packet), 13);
	assert_memory_equal(packet + 10, "\0\0\0", 3);
	close(fd);
}

static const struct mistake {
	const char *name, *board, *message;
} mistakes[] = {
	{ "spidev:/nonexistent", "ws2812", "dtparam=spi=on" },
	{ "spidev", "hub75", "A hub75 board cannot use this port" },
	{ "vcd:unused", "ddp", "Use one of: sim, null, udp." },
	{ "fb:/dev/null", "framebuffer", "is not a framebuffer" },
	{ "udp", "ddp", "Write udp:HOST" },
	{ "udp:127.0.0.1:70000", "ddp", "udp:HOST:PORT" },
	{ "udp:[::1", "ddp", "udp:[IPV6]:PORT" },
	{ "udp:multicast", "artnet", "artnet has no multicast groups" },
	{ "udp:127.0.0.1,interface=absent0", "ddp", "\"ip link\" lists" },
	{ "ethernet:absent0", "colorlight", "no network interface \"absent0\"" },
};

static void check_mistake(void **state)
{
	const struct mistake *row = *state;

	assert_false(attach(row->board, "%s", row->name));
	assert_contains(err.message, row->message);
}

/* The rest run in a namespace of their own, where "near" and "far" are the ends of a veth pair. */
static ssize_t first_frame_at_the_far_end(int fd, uint8_t first_byte, uint8_t *frame, size_t size)
{
	ssize_t got;

	do
		got = receive(fd, frame, size);
	while (frame[0] != first_byte);
	return got;
}

static int listen_at_the_far_end(void)
{
	struct sockaddr_ll address = { .sll_family = AF_PACKET,
		.sll_protocol = htons(ETH_P_ALL),
		.sll_ifindex = (int)if_nametoindex("far") };
	int fd = socket(AF_PACKET, SOCK_RAW, 0);

	assert_int_equal(bind(fd, (struct sockaddr *)&address, sizeof address), 0);
	return fd;
}

static void ethernet_carries_the_longest_row(void **state)
{
	static const ssize_t sizes[] = { 77, 21 + 3 * 497, 112 };
	int fd = listen_at_the_far_end();
	uint8_t frames[ARRAY_LEN(sizes)][1600];

	assert_ok(attach("colorlight:497x1", "ethernet:near") && scan_red_corner(), &err);
	for (size_t i = 0; i < ARRAY_LEN(sizes); i++)
		assert_int_equal(first_frame_at_the_far_end(fd, 0x11, frames[i], sizeof frames[i]),
			sizes[i]);
	assert_memory_equal(frames[1] + 12, "\x55\0\0\0\0\x01\xf1\x08\x88\0\0\xff", 12);
	close(fd);
}

static void each_universe_goes_to_its_own_group(void **state)
{
	static const char *const groups[] = { "\xef\xff\x00\xff", "\xef\xff\x01\x00",
		"\xef\xff\x00\x07" };
	int fd = listen_at_the_far_end();
	uint8_t frame[1600];

	assert_ok(attach("e131:2x1,pixels=1,universe=255,sync-universe=7",
			  "udp:multicast,interface=near") &&
			scan_red_corner(),
		&err);
	for (size_t i = 0; i < ARRAY_LEN(groups); i++) {
		first_frame_at_the_far_end(fd, 0x01, frame, sizeof frame);
		assert_memory_equal(frame + 30, groups[i], 4);
		assert_int_equal(frame[36] << 8 | frame[37], 5568);
	}
	close(fd);
}

static void a_network_that_is_down_is_reported(void **state)
{
	assert_ok(attach("colorlight", "ethernet:lo"), &err);
	assert_false(scan_red_corner());
	assert_contains(err.message, "Check that the interface is up");
}

int main(int argc, char **argv)
{
	tests_set_teardown(detach);
	if (argc > 1 && strcmp(argv[1], "veth") == 0) {
		TEST(ethernet_carries_the_longest_row);
		TEST(each_universe_goes_to_its_own_group);
		TEST(a_network_that_is_down_is_reported);
		return tests_run();
	}
	TEST(spidev_sends_a_picture_as_one_transfer);
	TEST(spidev_names_the_buffer_that_a_long_chain_needs);
	TEST(a_trace_shows_spi_bit_by_bit);
	TEST_ROWS(check_screen_mode, screen_modes);
	TEST(a_board_larger_than_its_screen_is_told_the_size);
	TEST(udp_reaches_a_controller_and_leaves_it_dark);
	TEST_ROWS(check_mistake, mistakes);
	return tests_run();
}
