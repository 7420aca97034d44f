/* The current that a wall draws, and the dimming that keeps it within a budget. */
#pragma once

#include "server/model/node.h"
#include "server/model/wall.h"

/* How a board shows the codes between black and white. */
enum shades {
	SHADES_SMOOTH,
	SHADES_PATTERNED,
	SHADES_NONE,
};

/* Starts as zeros. It saves working out the same gamma for every tile. */
struct meter {
	double gamma;
	enum shades shades;
	float light[256];
};

/* What the panel's board draws with every LED fully on. */
double power_full_white_amps(const struct panel *panel, const struct node *node);
/* What it draws for its part of the canvas, as calibrated, with the wall at full brightness. */
double power_panel_amps(struct meter *meter, const struct image *canvas, const struct wall *wall,
	const struct panel *panel, const struct node *node);

/* Starts as zeros. It dims at once but recovers late and slowly, so that the wall does not pump. */
struct limiter {
	double budget_amps;
	double cap;   /* the share of full light that the wall may have */
	bool pressed; /* the last picture needed the cap to be this low */
	int64_t rise_us;
};

/*
 * Takes a frame that would draw `amps` at full brightness, and sets the cap; a budget of 0 is none.
 * Returns the instant from which the same picture would get a higher cap, or INT64_MAX.
 */
int64_t limiter_step(struct limiter *limiter, double budget_amps, double amps, int64_t at_us);
