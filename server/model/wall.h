/* A canvas, the panels that show it, and how it plays. */
#pragma once

#include "proto/wire/message.h"
#include "server/model/calibration.h"
#include "server/resource/show.h"

struct panel {
	int number;
	const char *node; /* NULL: none yet */
	struct rect area;
	int rotation;        /* degrees clockwise that the picture is turned on the board */
	bool flip_x, flip_y; /* along the board's own axes, after the turn */
	struct calibration calibration;
};

enum wall_mode {
	WALL_TILED,
	WALL_CLONE, /* every panel shows the whole canvas */
};

struct wall {
	struct resource resource;
	int width, height, fps;
	const char *timezone;
	const double *latitude, *longitude; /* degrees north and east; both or neither is NULL */
	const char *default_playlist;
	int brightness;     /* per cent of full light */
	double budget_amps; /* 0: none */
	bool frozen, blackout;
	enum wall_mode mode;
	enum on_lost on_lost; /* what its nodes do with no server */
	const char *standby_playlist;
	LIST_OF(struct panel) panels; /* by number */
	const struct grid *grid;      /* only while reading: it becomes panels */
};

#define WALL_MAX_PANELS 4096

extern const struct kind wall_kind;
SHOW_ACCESSORS(wall, struct wall, KIND_WALL)

/* The part of the canvas that a panel shows in the wall's present mode. */
struct rect wall_panel_area(const struct wall *wall, const struct panel *panel);
/* Each gives NULL if there is none. */
const struct panel *wall_panel_numbered(const struct wall *wall, int64_t number);
/* The same as wall_panel_numbered(), with ERROR_NOT_FOUND. */
const struct panel *wall_need_panel(const struct wall *wall, int64_t number, struct error *err);
