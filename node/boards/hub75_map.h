/* From a picture to the bits that HUB75 chains are clocked with. */
#pragma once

#include "node/boards/modules.h"
#include "node/config/layout.h"
#include "node/scan/planes.h"
#include "proto/pixel/image.h"

#define HUB75_COLOR_WIRES 6

/* Ends in NULL. */
extern const char *const hub75_layout_names[];

/* Once it has settled, its tables lie in memory that the owner gave it. */
struct hub75_map {
	struct modules modules;
	int parallel, planes;
	int addresses;
	size_t clocks;    /* along a whole chain */
	size_t word_size; /* bytes for each clock */
	bool straight;    /* the picture's rows are already in the order of the clocks */
	struct plane_table table;
	struct led *leds;           /* of a module's upper half, as layout_read() gives them */
	uint8_t *gathered, *sliced; /* room for one address of one chain */
};

/* On success, hub75_map_settle() must follow. */
bool hub75_map_read(struct hub75_map *map, const struct spec *spec, struct error *err);
size_t hub75_map_memory(const struct hub75_map *map);
void hub75_map_settle(struct hub75_map *map, void *memory);
/* For each address, and each plane of it from the lowest: the values of one burst. */
void hub75_map_fill(
	struct hub75_map *map, const struct image *picture, const struct tone *tone, uint8_t *out);
