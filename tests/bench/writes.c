#include "tests/bench/writes.h"

#include "tests/bench/usage.h"
#include "tests/system/client.h"

#define GAP_S 0.1
#define SETTLE_S 1

double writes_cost_ms(const struct writes *writes, int seconds)
{
	call(writes->method, writes->path, writes->bodies[1]);
	pause_s(SETTLE_S);

	int64_t began_ns = clock_monotonic_ns();
	double began_ms = writes->cpu_ms();

	pause_s(seconds);

	double resting_ms_per_s = (writes->cpu_ms() - began_ms) / seconds_since(began_ns);
	int count = 0;

	began_ns = clock_monotonic_ns();
	began_ms = writes->cpu_ms();
	while (seconds_since(began_ns) < seconds) {
		call(writes->method, writes->path, writes->bodies[count++ % 2]);
		pause_s(GAP_S);
	}
	return (writes->cpu_ms() - began_ms - resting_ms_per_s * seconds_since(began_ns)) / count;
}
