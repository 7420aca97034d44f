/* Slows guessing: after a few failures, each further one doubles an address's wait. */
#pragma once

#include "proto/base/util.h"

#define THROTTLE_ADDRESSES 256
#define THROTTLE_ADDRESS_SIZE 64

/* Starts as zeros. */
struct throttle {
	struct offender {
		char address[THROTTLE_ADDRESS_SIZE];
		int failures;
		int64_t failed_ns;
	} offenders[THROTTLE_ADDRESSES];
};

/* How long the address must still wait before it may try, or 0. */
int64_t throttle_wait_ns(const struct throttle *throttle, const char *address, int64_t now_ns);
void throttle_fail(struct throttle *throttle, const char *address, int64_t now_ns);
