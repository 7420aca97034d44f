#include "node/scan/align.h"

#include "proto/base/util.h"

struct scan_plan align_plan(int64_t usual_ns, int64_t until_due_ns)
{
	const struct scan_plan free_running = { .scans = true };

	if (usual_ns <= 0 || until_due_ns > NS_PER_S)
		return free_running;

	int64_t slack_ns = MIN(ALIGN_SLACK_NS, usual_ns / 8);

	if (until_due_ns <= slack_ns)
		return (struct scan_plan){ .length_ns = MAX(until_due_ns, 0) };

	int64_t scans = (until_due_ns + slack_ns) / usual_ns;
	int64_t length_ns = scans ? until_due_ns / scans : 0;

	if (length_ns <= usual_ns || length_ns > ALIGN_SCAN_MAX_NS)
		return free_running;
	return (struct scan_plan){ true, length_ns,
		(int)((length_ns - usual_ns) * 1000000 / usual_ns) };
}

int64_t align_learn(int64_t usual_ns, int64_t measured_ns)
{
	if (usual_ns <= 0)
		return measured_ns;
	return usual_ns + MIN(measured_ns - usual_ns, usual_ns / 32) / 4;
}
