/* Estimates the server's clock from round trips on the link. It reads no clock itself. */
#pragma once

#include "proto/os/clock.h"

/* Instants further from zero than this are refused, so that sums of them cannot overflow. */
#define CLOCK_INSTANT_MAX (INT64_C(1) << 60)

/* The four instants of one exchange, in order. */
struct round_trip {
	int64_t node_sent_ns, server_received_ns, server_sent_ns, node_received_ns;
};

/* A line through the two clocks. */
struct clock_estimate {
	bool known;
	int64_t node_ns, server_ns; /* one instant, as each clock reads it */
	double drift;               /* 1e-6: the server's clock gains a microsecond a second */
	int64_t round_trip_ns;      /* the latest, without the server's own time */
	int64_t error_ns; /* half the quickest round trip: the most that a lopsided path can hide */
};

struct clock_sync;

struct clock_sync *clock_sync_create(void);
/* Accepts NULL. */
void clock_sync_destroy(struct clock_sync *sync);
/* Forgets every sample. */
void clock_sync_reset(struct clock_sync *sync);
/* False, and nothing changes, if no real exchange could give these instants. */
bool clock_sync_add(struct clock_sync *sync, struct round_trip trip);
struct clock_estimate clock_sync_estimate(const struct clock_sync *sync);
/*
 * The longest that the next exchange should wait. It is short while the estimate is young and the
 * path is slow enough to hide an error, and INT64_MAX when there is no hurry.
 */
int64_t clock_sync_pause_ns(const struct clock_sync *sync, int64_t node_ns);

bool clock_instant_ok(int64_t instant_ns);
int64_t clock_to_server(const struct clock_estimate *estimate, int64_t node_ns);
int64_t clock_to_node(const struct clock_estimate *estimate, int64_t server_ns);
