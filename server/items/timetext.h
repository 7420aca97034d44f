/* The words of clocks and countdowns. Formats are Unicode date patterns, such as "EEE d MMM". */
#pragma once

#include "server/items/time_items.h"
#include "server/time/timezone.h"

/* Longer words are cut short. */
#define TIMETEXT_SIZE 2048

/* A failure's message is the remedy alone. */
bool timetext_check_clock(const char *format, struct error *err);
bool timetext_check_countdown(const char *format, struct error *err);
bool timetext_knows_locale(const char *tag);

struct dial;

/* On failure: NULL, with err set. */
struct dial *dial_create(const struct clock_item *item, struct error *err);
/* Accepts NULL. */
void dial_destroy(struct dial *dial);
/* Gives what the clock reads, and returns when that may next change. For one thread at a time. */
int64_t dial_read(
	struct dial *dial, const struct time_zone *tz, int64_t at_us, char text[TIMETEXT_SIZE]);

/* Gives what the countdown reads, and returns how long that holds; INT64_MAX once it is done. */
int64_t timetext_countdown(
	const struct countdown_item *item, int64_t left_us, char text[TIMETEXT_SIZE]);
