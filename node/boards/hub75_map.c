#include "node/boards/hub75_map.h"

#include <stdlib.h>
#include <string.h>

#define HEIGHT_MAX 64

const char *const hub75_layout_names[] = { "plain", "stripe", "checkered", "z-stripe",
	"z-stripe-uneven", NULL };

/* An outdoor layout lights two rows of each half at once, and takes blocks from them in turn. */
static const struct weave {
	int blocks, block_width; /* one or the other */
	bool upper_first;
} weaves[] = {
	{ .blocks = 1 },
	{ .blocks = 1 },
	{ .blocks = 2 },
	{ .block_width = 8, .upper_first = true },
	{ .block_width = 8 },
};

static bool check_height(int height, struct error *err)
{
	return (height % 2 == 0 && height <= HEIGHT_MAX) ||
		error_set(err, ERROR_INVALID,
			"A hub75 module cannot be %d rows high. Give an even height up to %d, "
			"such as 16, 32 or 64.",
			height, HEIGHT_MAX);
}

static bool lay_out_named(struct hub75_map *map, int layout, struct error *err)
{
	const struct weave *weave = &weaves[layout];
	int width = map->modules.width, height = map->modules.height, bands = layout ? 2 : 1;
	int multiple = weave->blocks + weave->block_width;
	int block = weave->blocks ? width / weave->blocks : weave->block_width;

	if (width % multiple || height % (2 * bands))
		return error_set(err, ERROR_INVALID,
			"layout=%s does not fit a %dx%d module. It needs a width that divides by "
			"%d and a height that divides by 4.",
			hub75_layout_names[layout], width, height, multiple);
	map->addresses = height / 2 / bands;
	map->clocks = (size_t)width * bands * map->modules.chain;
	map->leds = xcalloc((size_t)width * height / 2, sizeof *map->leds);
	for (int y = 0; y < height / 2; y++) {
		int turn = layout && (y < map->addresses) != weave->upper_first;

		for (int x = 0; x < width; x++)
			map->leds[(y % map->addresses * width + x / block * block) * bands +
				turn * block + x % block] = (struct led){ x, y };
	}
	return true;
}

static bool is_one_upright_row(const struct modules *modules)
{
	for (int i = 0; i < modules->count; i++)
		if (modules->at[i].across.x != 1)
			return false;
	return modules->picture_width == modules->chain * modules->width;
}

static bool lay_out_file(struct hub75_map *map, const char *path, struct error *err)
{
	struct layout layout;

	if (!layout_read(&layout, path, map->modules.width, map->modules.height / 2, err))
		return false;
	map->addresses = layout.addresses;
	map->clocks = layout.clocks * map->modules.chain;
	map->leds = layout.leds;
	return true;
}

bool hub75_map_read(struct hub75_map *map, const struct spec *spec, struct error *err)
{
	const char *path = spec_text(spec, "layout-file");
	int layout = spec_value(spec, "layout");

	map->parallel = spec_value(spec, "parallel");
	map->planes = spec_value(spec, "planes");
	map->word_size = (map->parallel * HUB75_COLOR_WIRES + 7) / 8;
	if (!modules_read(&map->modules, spec, map->parallel, INLET_RIGHT, err) ||
		!modules_read_order(&map->modules, spec, "rgb", err) ||
		!check_height(map->modules.height, err))
		return false;
	if (path && layout)
		return error_set(
			err, ERROR_INVALID, "layout and layout-file are both given. Keep one.");
	map->straight = !path && !layout && is_one_upright_row(&map->modules);
	return path ? lay_out_file(map, path, err) : lay_out_named(map, layout, err);
}

static size_t leds_size(const struct hub75_map *map)
{
	return map->clocks / map->modules.chain * map->addresses * sizeof *map->leds;
}

size_t hub75_map_memory(const struct hub75_map *map)
{
	return leds_size(map) + map->clocks * (2 * 3 + PLANES);
}

void hub75_map_settle(struct hub75_map *map, void *memory)
{
	memcpy(memory, map->leds, leds_size(map));
	free(map->leds);
	map->leds = memory;
	map->gathered = (uint8_t *)memory + leds_size(map);
	map->sliced = map->gathered + 2 * 3 * map->clocks;
}

/* The first bits travel farthest, so the chain is walked from its far end. */
static const struct module *module_from_end(const struct hub75_map *map, int chain, int index)
{
	return &map->modules.at[(chain + 1) * map->modules.chain - 1 - index];
}

/* The pixels that one half of a chain shows at an address, in the order of the clocks. */
static const uint8_t *gather(
	struct hub75_map *map, const struct image *picture, int chain, int address, int half)
{
	int drop = half * map->modules.height / 2;
	size_t clocks = map->clocks / map->modules.chain;
	const struct led *leds = map->leds + address * clocks;
	uint8_t *row = map->gathered + half * map->clocks * 3, *out = row;

	if (map->straight)
		return image_at(picture, 0, chain * map->modules.height + drop + address);
	for (int i = 0; i < map->modules.chain; i++) {
		struct module module = *module_from_end(map, chain, i);

		for (size_t clock = 0; clock < clocks; clock++, out += 3) {
			struct point at =
				module_pixel(&module, leds[clock].x, leds[clock].y + drop);

			if (leds[clock].x == LED_NONE)
				memset(out, 0, 3);
			else
				memcpy(out, image_at(picture, at.x, at.y), 3);
		}
	}
	return row;
}

/* This follows the split, so that each colour has had its own gain. */
static void reorder_colors(const struct hub75_map *map, int chain, uint8_t *planes)
{
	const uint8_t both_halves = 0x09;
	size_t clocks = map->clocks / map->modules.chain;

	for (int i = 0; i < map->modules.chain; i++) {
		const uint8_t *channel = module_from_end(map, chain, i)->channel;

		if (channel[0] == 0 && channel[1] == 1)
			continue;
		for (int plane = 0; plane < map->planes; plane++) {
			uint8_t *bits = planes + plane * map->clocks + i * clocks;

			for (size_t clock = 0; clock < clocks; clock++)
				bits[clock] = (bits[clock] >> channel[0] & both_halves) |
					(bits[clock] >> channel[1] & both_halves) << 1 |
					(bits[clock] >> channel[2] & both_halves) << 2;
		}
	}
}

/* Chains are merged in order, so each starts whatever byte it spills into. */
static void merge_chain(const struct hub75_map *map, int chain, uint8_t *out)
{
	int shift = chain * HUB75_COLOR_WIRES % 8;

	out += chain * HUB75_COLOR_WIRES / 8;
	for (size_t i = 0; i < map->planes * map->clocks; i++, out += map->word_size) {
		out[0] = (shift ? out[0] : 0) | map->sliced[i] << shift;
		if (shift)
			out[1] = map->sliced[i] >> (8 - shift);
	}
}

void hub75_map_fill(
	struct hub75_map *map, const struct image *picture, const struct tone *tone, uint8_t *out)
{
	plane_table_update(&map->table, tone, map->planes);
	for (int address = 0; address < map->addresses; address++) {
		for (int chain = 0; chain < map->parallel; chain++) {
			uint8_t *planes = map->parallel == 1 ? out : map->sliced;

			planes_split(planes, gather(map, picture, chain, address, 0),
				gather(map, picture, chain, address, 1), map->clocks, &map->table);
			reorder_colors(map, chain, planes);
			if (map->parallel > 1)
				merge_chain(map, chain, out);
		}
		out += map->planes * map->clocks * map->word_size;
	}
}
