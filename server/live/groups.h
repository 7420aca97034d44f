/*
 * Membership of E1.31's multicast groups. Linux lets one socket join only a few, but gives every
 * socket on 0.0.0.0 what any has joined, so these sockets only join and never read.
 */
#pragma once

#include "server/model/input.h"

/* Starts as zeros. */
struct groups {
	LIST_OF(int) sockets;
};

/* Joins the groups of a run of universes, on the input's interface. On failure it is in none. */
bool groups_join(
	struct groups *groups, const struct input *input, int first, int count, struct error *err);
void groups_leave(struct groups *groups);
