/*
 * A time zone. A local time is what its clocks read, in microseconds since they read 1970-01-01
 * 00:00. Every function takes NULL as UTC, and any thread may call it.
 */
#pragma once

#include "proto/base/error.h"
#include "server/time/date.h"

struct time_zone;

/* Reads a TZif file (RFC 8536) of version 2 or later. NULL if it is not one. */
struct time_zone *timezone_parse(struct bytes file);
NEVER_NULL struct time_zone *timezone_create_utc(void);
/* Stands for a zone that is in use and cannot be loaded. Its times mean nothing: check first. */
NEVER_NULL struct time_zone *timezone_create_missing(const char *name);
void timezone_destroy(struct time_zone *tz);

bool timezone_is_missing(const struct time_zone *tz);
/* Fails if it is missing, with what that means and what to do. */
bool timezone_check(const struct time_zone *tz, struct error *err);

/* Local time less UTC at an instant. */
int64_t timezone_offset_us(const struct time_zone *tz, int64_t at_us);
int64_t timezone_local_us(const struct time_zone *tz, int64_t at_us);
/* A skipped local time moves forward by the gap. A repeated one means its first occurrence. */
int64_t timezone_instant_us(const struct time_zone *tz, int64_t local_us);
