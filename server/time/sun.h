/* Sunrise and sunset: when the sun's upper edge meets a level horizon, with usual refraction. */
#pragma once

#include "server/time/timezone.h"

struct place {
	double latitude, longitude; /* degrees north and east */
};

/*
 * The instants, to the second, on either side of the solar noon of a local day. When the sun stays
 * down, both are at that noon. When it stays up, they are at the solar midnights around it, so that
 * one day's sunset is the next one's sunrise.
 */
int64_t sun_rise_us(struct place place, const struct time_zone *tz, int64_t day);
int64_t sun_set_us(struct place place, const struct time_zone *tz, int64_t day);
