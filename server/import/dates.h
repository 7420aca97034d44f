/* Dates and times as people and spreadsheets write them. */
#pragma once

#include "server/time/moment.h"

enum date_order {
	ORDER_UNKNOWN,
	ORDER_DMY,
	ORDER_MDY,
	ORDER_YMD,
};

/* Reads the date_order parameter, which may be NULL. */
bool date_order_parse(const char *text, enum date_order *order, struct error *err);

/*
 * NULL on success; otherwise a sentence that says what to write instead. A time with a UTC offset
 * becomes local to `zone`. A date that the order leaves in doubt is refused.
 */
const char *dates_read(
	const char *text, enum date_order order, const struct time_zone *tz, struct moment *moment);
/* For what dates_read() returned: the orders that would settle it, ending with NULL. Or NULL. */
const char *const *dates_orders_to_try(const char *remedy);
