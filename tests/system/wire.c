#include "tests/system/wire.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/os/file.h"

int wire_open(const char *from, const char *text)
{
	struct sockaddr_in address = {
		.sin_family = AF_INET,
		.sin_port = htons(strtol(strrchr(rig.http, ':') + 1, NULL, 10)),
		.sin_addr.s_addr = htonl(INADDR_LOOPBACK),
	};
	struct sockaddr_in own = { .sin_family = AF_INET, .sin_addr.s_addr = inet_addr(from) };
	int wire = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0), on = 1;

	assert_true(wire >= 0);
	/* Or a crowd would take thousands of the ports that Linux keeps for listeners. */
	setsockopt(wire, IPPROTO_IP, IP_BIND_ADDRESS_NO_PORT, &on, sizeof on);
	assert_int_equal(bind(wire, (struct sockaddr *)&own, sizeof own), 0);
	assert_int_equal(connect(wire, (struct sockaddr *)&address, sizeof address), 0);
	assert_true(file_write_all(wire, text, strlen(text)));
	return wire;
}

const char *wire_head(const char *method, const char *path, const char *headers)
{
	return text_of("%s /api/v1%s HTTP/1.0\r\nAuthorization: Bearer %s\r\n%s\r\n", method, path,
		rig.token, headers);
}

int wire_begin(const char *method, const char *path, struct bytes body, size_t sent)
{
	int wire = wire_open("127.0.0.1",
		wire_head(method, path, text_of("Content-Length: %zu\r\n", body.size)));

	assert_true(file_write_all(wire, body.data, sent));
	return wire;
}

int wire_end(int wire, struct bytes *body)
{
	char *answer, piece[65536];
	size_t size;
	FILE *file = open_memstream(&answer, &size);

	for (ssize_t got; (got = read(wire, piece, sizeof piece)) > 0;)
		fwrite(piece, 1, got, file);
	fclose(file);
	close(wire);

	const char *gap = strstr(answer, "\r\n\r\n");
	int status = gap ? (int)strtol(answer + strlen("HTTP/1.1"), NULL, 10) : 0;

	if (body) {
		body->size = gap ? answer + size - (gap + 4) : 0;
		body->data = xmemdup(answer + size - body->size, body->size + 1);
	}
	free(answer);
	return status;
}
