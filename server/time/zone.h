/*
 * A time zone. A local time is what its clocks read, in microseconds since they read 1970-01-01
 * 00:00. Every function takes NULL as UTC, and any thread may call it.
 */
#pragma once

#include "proto/base/error.h"
#include "server/time/date.h"

struct zone;

/* Reads a TZif file (RFC 8536) of version 2 or later. NULL if it is not one. */
struct zone *zone_parse(struct bytes file);
NEVER_NULL struct zone *zone_create_utc(void);
/* Stands for a zone that is in use and cannot be loaded. Its times mean nothing: check first. */
NEVER_NULL struct zone *zone_create_missing(const char *name);
void zone_destroy(struct zone *zone);

bool zone_is_missing(const struct zone *zone);
/* Fails if it is missing, with what that means and what to do. */
bool zone_check(const struct zone *zone, struct error *err);

/* Local time less UTC at an instant. */
int64_t zone_offset_us(const struct zone *zone, int64_t at_us);
int64_t zone_local_us(const struct zone *zone, int64_t at_us);
/* A skipped local time moves forward by the gap. A repeated one means its first occurrence. */
int64_t zone_instant_us(const struct zone *zone, int64_t local_us);
