/* Clocks that stand still until a test moves them. */
#pragma once

#include "proto/os/clock.h"

/* A whole second, in 2027. */
#define FAKE_START_US (INT64_C(1800000000) * US_PER_S)

extern const struct clocks fake_clocks;

void fake_clock_reset(void);
/* Moves both clocks on. */
void fake_clock_pass(int64_t ns);
/* Moves the calendar alone, as setting the time does. */
void fake_clock_step(int64_t us);
