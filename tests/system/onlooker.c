#include "tests/system/onlooker.h"

#include <dirent.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/os/file.h"
#include "proto/wire/lighting.h"
#include "tests/system/cable.h"

static int sockets[RIG_MAX_NODES];
static size_t socket_count;

struct sockaddr_in loopback_address(int port)
{
	return (struct sockaddr_in){ .sin_family = AF_INET,
		.sin_port = htons(port),
		.sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
}

int loopback_socket(int type, int *port)
{
	struct sockaddr_in address = loopback_address(0);
	socklen_t size = sizeof address;
	int fd = socket(AF_INET, type | SOCK_CLOEXEC, 0);

	if (fd < 0 || bind(fd, (struct sockaddr *)&address, size) != 0 ||
		getsockname(fd, (struct sockaddr *)&address, &size) != 0)
		fail_now("There is no free port.");
	*port = ntohs(address.sin_port);
	return fd;
}

struct onlooker onlooker_launch(const char *name, const char *state, const char *address)
{
	int port;

	assert_true(rig.node_count < RIG_MAX_NODES);

	struct onlooker onlooker = { &rig.nodes[rig.node_count++],
		loopback_socket(SOCK_DGRAM, &port) };

	sockets[socket_count++] = onlooker.socket;
	CHILD_START(onlooker.node, "LAMPWALL_NODE", "--name", name, "--server", address,
		"--join-key-file", rig.join_key, "--state", scratch_path("node-%s", state),
		"--board", "ddp:1x1", "--port", text_of("udp:127.0.0.1:%d", port));
	return onlooker;
}

struct onlooker onlooker_join(const char *name, const char *address)
{
	struct onlooker onlooker = onlooker_launch(name, name, address);

	await_json(path_of("/nodes/%s", name), "{'online': true}");
	return onlooker;
}

uint32_t onlooker_next(struct onlooker onlooker)
{
	struct pollfd ready = { .fd = onlooker.socket, .events = POLLIN };
	uint8_t packet[DDP_HEADER_SIZE + 3], *pixel = packet + DDP_HEADER_SIZE;

	if (poll(&ready, 1, PATIENCE_NS / NS_PER_MS) != 1 ||
		recv(onlooker.socket, packet, sizeof packet, 0) != sizeof packet)
		fail_now("The board shows nothing:\n%s", child_output(onlooker.node));
	return (uint32_t)pixel[0] << 16 | pixel[1] << 8 | pixel[2];
}

void onlooker_forget(struct onlooker onlooker)
{
	while (recv(onlooker.socket, &(char){ 0 }, 1, MSG_DONTWAIT) >= 0)
		continue;
}

void onlooker_await(struct onlooker onlooker, uint32_t color)
{
	int64_t deadline_ns = clock_monotonic_ns() + PATIENCE_NS;

	for (uint32_t seen; (seen = onlooker_next(onlooker)) != color;)
		if (clock_monotonic_ns() > deadline_ns)
			fail_now("The board shows %06x, not %06x:\n%s", seen, color,
				child_output(onlooker.node));
}

void put_pixel_wall(const char *wall, const char *nodes, const char *fields)
{
	const char *panels = "";

	for (size_t i = 0; nodes[i]; i++)
		panels = text_of("%s%s{'node': '%c', 'x': %zu, 'width': 1, 'height': 1}", panels,
			i ? ", " : "", nodes[i], i);
	call("PUT", path_of("/walls/%s", wall), text_of("{%s, 'panels': [%s]}", fields, panels));
}

void put_color(const char *playlist, uint32_t color)
{
	call("PUT", path_of("/playlists/%s", playlist),
		text_of("{'items': [{'type': 'color', 'color': '#%06x'}]}", color));
}

void put_noise(const char *playlist, int width, int height)
{
	uint64_t seed = 1;

	upload_image("0", kept(seeded_image(&seed, width, height)));
	upload_image("1", kept(seeded_image(&seed, width, height)));
	call("PUT", "/playlists/noise",
		"{'items': [{'type': 'media', 'media': '0', 'duration_ms': 100},"
		" {'type': 'media', 'media': '1', 'duration_ms': 100}]}");
	call("PUT", path_of("/playlists/%s", playlist),
		"{'items': [{'type': 'playlist', 'playlist': 'noise', 'duration_ms': 120000}]}");
}

int onlookers_teardown(void **state)
{
	int result = rig_teardown(state);

	cable_remove();
	while (socket_count > 0)
		close(sockets[--socket_count]);
	return result;
}

int64_t resident_kib(const struct child *child)
{
	struct error err;
	size_t size;
	char *status = file_read(text_of("/proc/%d/status", child->pid), 16384, &size, &err);

	assert_ok(status, &err);

	int64_t kib = strtoll(strstr(status, "RssAnon:") + strlen("RssAnon:"), NULL, 10);

	free(status);
	return kib;
}

size_t descriptor_count(const struct child *child)
{
	DIR *directory = opendir(text_of("/proc/%d/fd", child->pid));
	size_t count = 0;

	if (!directory)
		fail_now("Process %d is gone.", child->pid);
	for (struct dirent *entry; (entry = readdir(directory));)
		count += entry->d_name[0] != '.';
	closedir(directory);
	return count;
}
