#include "server/time/sun.h"

#include <math.h>

#define DEGREE (M_PI / 180)
#define HORIZON (-0.833 * DEGREE)
#define NOON_OF_2000 10957.5 /* in days since 1970, like every time here */

struct sun {
	double declination;
	double lead; /* of a sundial over mean time */
};

/* The Astronomical Almanac's short series, good to a hundredth of a degree. */
static struct sun sun_at(double time)
{
	double days = time - NOON_OF_2000;
	double mean = (280.460 + 0.9856474 * days) * DEGREE;
	double anomaly = (357.528 + 0.9856003 * days) * DEGREE;
	double longitude = mean + (1.915 * sin(anomaly) + 0.020 * sin(2 * anomaly)) * DEGREE;
	double tilt = (23.439 - 0.0000004 * days) * DEGREE;
	double ascension = atan2(cos(tilt) * sin(longitude), cos(longitude));

	return (struct sun){
		.declination = asin(sin(tilt) * sin(longitude)),
		.lead = remainder(mean - ascension, 2 * M_PI) / (2 * M_PI),
	};
}

/* From noon to the horizon, in days: 0 if the sun stays down, and a half if it stays up. */
static double half_day(struct place place, struct sun sun)
{
	double latitude = place.latitude * DEGREE;
	double cosine = (sin(HORIZON) - sin(latitude) * sin(sun.declination)) /
		(cos(latitude) * cos(sun.declination));

	return cosine <= -1 ? 0.5 : cosine >= 1 ? 0 : acos(cosine) / (2 * M_PI);
}

static int64_t crossing_us(struct place place, const struct time_zone *tz, int64_t day, int side)
{
	/* Near the date line, a place's clocks can be a whole day from its longitude. */
	double clock_noon =
		(double)timezone_instant_us(tz, day * US_PER_DAY + US_PER_DAY / 2) / US_PER_DAY;
	double in_day = 0.5 - place.longitude / 360;
	double mean_noon = round(clock_noon - in_day) + in_day;
	struct sun sun = sun_at(mean_noon + side * 0.5);
	double half = half_day(place, sun);

	/* Midnight's sun decides a polar day, so that the days on both sides of it agree. */
	if (half < 0.5) {
		sun = sun_at(mean_noon + side * half);
		half = half_day(place, sun);
	}
	if (half == 0)
		sun = sun_at(mean_noon);
	return llround((mean_noon + side * half - sun.lead) * 86400) * US_PER_S;
}

int64_t sun_rise_us(struct place place, const struct time_zone *tz, int64_t day)
{
	return crossing_us(place, tz, day, -1);
}

int64_t sun_set_us(struct place place, const struct time_zone *tz, int64_t day)
{
	return crossing_us(place, tz, day, 1);
}
