/* Pixels go ahead of the API. Where that is not allowed, every thread keeps the test's own nice. */
#include <sys/resource.h>

#include "tests/system/client.h"

static int usual, raised;

static int nice_of(const struct child *child, const char *thread)
{
	return getpriority(PRIO_PROCESS, thread_named(child->pid, thread));
}

static void the_server_raises_only_what_carries_pixels(void **state)
{
	rig_start();
	rig_node("a", "hub75:64x32");
	assert_int_equal(nice_of(&rig.server, "frames"), raised);
	assert_int_equal(nice_of(&rig.server, "link"), raised);
	assert_int_equal(nice_of(&rig.server, "ZMQbg/IO/0"), raised);
	assert_int_equal(nice_of(&rig.server, "timers"), usual);
	assert_int_equal(nice_of(&rig.server, "jobs"), usual);
	/* The API's threads come from this one. */
	assert_int_equal(getpriority(PRIO_PROCESS, rig.server.pid), usual);
}

static void a_node_is_raised_unless_simulated_or_told_not_to(void **state)
{
	const struct {
		const char *name, *port, *priority;
		int nice;
	} rows[] = {
		{ "a", "null", "99", raised },
		{ "b", "null", "0", usual },
		{ "c", "sim", "99", usual },
	};

	rig_start();
	for (size_t i = 0; i < ARRAY_LEN(rows); i++) {
		struct child *node = &rig.nodes[rig.node_count++];

		CHILD_START(node, "LAMPWALL_NODE", "--name", rows[i].name, "--server", rig.link,
			"--join-key-file", rig.join_key, "--state", scratch_path("node-%zu", i),
			"--board", "hub75:64x32", "--port", rows[i].port, "--scan-priority",
			rows[i].priority);
		await_json(path_of("/nodes/%s", rows[i].name), "{'online': true}");
		assert_int_equal(nice_of(node, "ZMQbg/IO/0"), rows[i].nice);
		assert_int_equal(getpriority(PRIO_PROCESS, node->pid), rows[i].nice);
	}
}

int main(void)
{
	usual = getpriority(PRIO_PROCESS, 0);
	setpriority(PRIO_PROCESS, 0, usual - 10);
	raised = getpriority(PRIO_PROCESS, 0);
	setpriority(PRIO_PROCESS, 0, usual);

	tests_set_teardown(rig_teardown);
	TEST(the_server_raises_only_what_carries_pixels);
	TEST(a_node_is_raised_unless_simulated_or_told_not_to);
	return tests_run();
}
