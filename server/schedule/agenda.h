/* A range of time resolved into spans, each with one winner and one brightness. */
#pragma once

#include "server/schedule/timetable.h"

/* False stops the walk, which then gives false. */
typedef bool span_visitor(const struct verdict *span, void *context);
/* The spans come in order, and cover the range exactly. Each occurrence that wins starts one. */
bool agenda_each(const struct timetable *timetable, int64_t from_us, int64_t to_us,
	span_visitor *visit, void *context);
