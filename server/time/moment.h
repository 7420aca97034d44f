/* A local date with a time of day, which may follow the sun: one end of a schedule. */
#pragma once

#include "server/time/instant.h"

enum anchor {
	ANCHOR_CLOCK,
	ANCHOR_DATE, /* no time was given */
	ANCHOR_SUNRISE,
	ANCHOR_SUNSET,
};

struct moment {
	enum anchor anchor;
	int64_t local_us;  /* 06:00 stands for sunrise, and 18:00 for sunset */
	int64_t offset_us; /* from the sun */
};

#define MOMENT_REMEDY \
	"Use a local time with no UTC offset, from 1900 to 2199, such as 2027-03-27T22:00, " \
	"2027-03-27 or 2027-03-27Tsunset-00:30."

bool moment_parse(const char *text, struct moment *moment);
/* Returns `text`. */
char *moment_format(struct moment moment, char text[INSTANT_SIZE]);
json_t *moment_json(struct moment moment);

static inline bool moment_follows_sun(struct moment moment)
{
	return moment.anchor >= ANCHOR_SUNRISE;
}

extern const struct field_type field_moment;
