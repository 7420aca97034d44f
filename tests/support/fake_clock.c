#include "tests/support/fake_clock.h"

#include <stdatomic.h>

#define START_NS (1000 * NS_PER_S)

static _Atomic int64_t now_ns, offset_us;

static int64_t monotonic_ns(void)
{
	return now_ns;
}

static int64_t calendar_offset_us(void)
{
	return offset_us;
}

static int64_t calendar_us(void)
{
	return now_ns / NS_PER_US + offset_us;
}

const struct clocks fake_clocks = { monotonic_ns, calendar_us, calendar_offset_us };

void fake_clock_reset(void)
{
	now_ns = START_NS;
	offset_us = FAKE_START_US - START_NS / NS_PER_US;
}

void fake_clock_pass(int64_t ns)
{
	now_ns += ns;
}

void fake_clock_step(int64_t us)
{
	offset_us += us;
}
