/*
 * A time zone. A local time is what its clocks read, in microseconds since they read 1970-01-01
 * 00:00. Every function takes NULL as UTC, and any thread may call it.
 */
#pragma once

#include "server/show/date.h"

struct zone;

/* Reads a TZif file (RFC 8536) of version 2 or later. NULL if it is not one. */
struct zone *zone_parse(struct bytes file);
void zone_destroy(struct zone *zone);

/* Local time less UTC at an instant. */
int64_t zone_offset_us(const struct zone *zone, int64_t at_us);
int64_t zone_local_us(const struct zone *zone, int64_t at_us);
/* A skipped local time moves forward by the gap. A repeated one means its first occurrence. */
int64_t zone_instant_us(const struct zone *zone, int64_t local_us);
