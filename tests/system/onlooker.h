/* Sees a node's light with no server to ask: its board is one pixel, sent here as DDP. */
#pragma once

#include <netinet/in.h>

#include "tests/system/client.h"

struct onlooker {
	struct child *node;
	int socket;
};

/* Starts a node with the state in scratch_path("node-STATE"), for the server at `address`. */
struct onlooker onlooker_launch(const char *name, const char *state, const char *address);
/* The same, under its own name, and waits until it is online. */
struct onlooker onlooker_join(const char *name, const char *address);
/* Each colour in turn, as 0xRRGGBB. A board that holds one repeats it within a second. */
uint32_t onlooker_next(struct onlooker onlooker);
/* Drops those that have come so far. */
void onlooker_forget(struct onlooker onlooker);
void onlooker_await(struct onlooker onlooker, uint32_t color);

/* Makes a wall of one pixel for each node, which are named by single letters. */
void put_pixel_wall(const char *wall, const char *nodes, const char *fields);
/* Makes a playlist of one colour. */
void put_color(const char *playlist, uint32_t color);
/* Makes a playlist of two minutes, with ten pictures a second that no codec can shrink. */
void put_noise(const char *playlist, int width, int height);
/* For tests_set_teardown(). It also removes the cable, and tears the rig down. */
int onlookers_teardown(void **state);

struct sockaddr_in loopback_address(int port);
/* Bound to a free port. */
int loopback_socket(int type, int *port);

/* Of a running process. */
int64_t resident_kib(const struct child *child);
size_t descriptor_count(const struct child *child);
