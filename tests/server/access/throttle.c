#include "server/access/throttle.h"

#include "proto/os/clock.h"
#include "tests/support/test.h"

static const struct row {
	const char *name;
	int failures, later_s, want_s;
} rows[] = {
	{ "a few slips are free", 4, 0, 0 },
	{ "then a second's wait", 5, 0, 1 },
	{ "which doubles", 8, 3, 5 },
	{ "up to a limit", 99, 0, 256 },
	{ "and is over in time", 99, 256, 0 },
};

static void check_row(void **state)
{
	const struct row *row = *state;
	struct throttle throttle = { 0 };

	for (int i = 0; i < row->failures; i++)
		throttle_fail(&throttle, "192.0.2.1", NS_PER_S);
	throttle_fail(&throttle, "192.0.2.2", NS_PER_S);
	assert_int_equal(throttle_wait_ns(&throttle, "192.0.2.1", (1 + row->later_s) * NS_PER_S),
		row->want_s * NS_PER_S);
	assert_int_equal(throttle_wait_ns(&throttle, "192.0.2.2", NS_PER_S), 0);
}

static void old_failures_are_forgiven(void **state)
{
	struct throttle throttle = { 0 };

	for (int i = 0; i < 9; i++)
		throttle_fail(&throttle, "192.0.2.1", NS_PER_S);
	throttle_fail(&throttle, "192.0.2.1", 1000 * NS_PER_S);
	assert_int_equal(throttle_wait_ns(&throttle, "192.0.2.1", 1000 * NS_PER_S), 0);
}

static void an_ipv6_network_counts_as_one(void **state)
{
	struct throttle throttle = { 0 };

	for (int i = 0; i < 5; i++) {
		throttle_fail(&throttle, "2001:db8::1", NS_PER_S);
		throttle_fail(&throttle, "::ffff:192.0.2.1", NS_PER_S);
	}
	assert_int_equal(throttle_wait_ns(&throttle, "2001:db8::9:2", NS_PER_S), NS_PER_S);
	assert_int_equal(throttle_wait_ns(&throttle, "2001:db8:0:1::1", NS_PER_S), 0);
	assert_int_equal(throttle_wait_ns(&throttle, "::ffff:192.0.2.2", NS_PER_S), 0);
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	TEST(old_failures_are_forgiven);
	TEST(an_ipv6_network_counts_as_one);
	return tests_run();
}
