/* The linker turns the system calls aside, so that no test takes a core from the machine. */
#include "node/display/realtime.h"

#include <errno.h>
#include <sched.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "tests/support/test.h"

#define FAKE(type, name, ...) \
	type fake_##name(__VA_ARGS__) __asm__("__wrap_" #name); \
	type fake_##name(__VA_ARGS__)

static const struct machine {
	const char *name;
	struct realtime asked;
	unsigned allowed_cores; /* as bits, of four */
	bool unprivileged;
	int cpu, priority, warnings;
} machines[] = {
	{ "takes the last core", { 99, REALTIME_LAST_CPU }, 0xf, false, 3, 99, 0 },
	{ "takes an isolated core", { 99, REALTIME_LAST_CPU }, 0x7, false, 3, 99, 0 },
	{ "takes the chosen core", { 50, 1 }, 0xf, false, 1, 50, 0 },
	{ "spares the only core", { 99, REALTIME_LAST_CPU }, 0x8, false, -1, 0, 1 },
	{ "is not raised without its core", { 99, 9 }, 0xf, false, -1, 0, 1 },
	{ "says what is not allowed", { 99, REALTIME_LAST_CPU }, 0xf, true, 3, 0, 2 },
	{ "can be turned off", { 0, REALTIME_LAST_CPU }, 0xf, false, -1, 0, 0 },
}, *machine;

static struct outcome {
	int cpu, priority, warnings, locked;
	cpu_set_t others;
} got;

FAKE(long, sysconf, int name)
{
	return 4;
}

FAKE(int, sched_getaffinity, pid_t pid, size_t size, cpu_set_t *cores)
{
	for (int cpu = 0; cpu < 4; cpu++)
		if (machine->allowed_cores >> cpu & 1)
			CPU_SET(cpu, cores);
	return 0;
}

FAKE(int, pthread_setaffinity_np, pthread_t thread, size_t size, const cpu_set_t *cores)
{
	if (pthread_equal(thread, pthread_self())) {
		got.others = *cores;
		return 0;
	}
	assert_int_equal(CPU_COUNT(cores), 1);
	for (int cpu = 0; cpu < 4; cpu++)
		if (CPU_ISSET(cpu, cores))
			got.cpu = cpu;
	return got.cpu < 0 ? EINVAL : 0;
}

FAKE(int, pthread_setschedparam, pthread_t thread, int policy, const struct sched_param *param)
{
	assert_int_equal(policy, SCHED_FIFO);
	if (machine->unprivileged)
		return EPERM;
	got.priority = param->sched_priority;
	return 0;
}

FAKE(int, getrlimit64, int resource, struct rlimit *limit)
{
	limit->rlim_cur = RLIM_INFINITY;
	return 0;
}

FAKE(int, mlockall, int flags)
{
	got.locked = !machine->unprivileged && flags & MCL_CURRENT && flags & MCL_FUTURE;
	return got.locked ? 0 : -1;
}

FAKE(char *, file_read, const char *path)
{
	return xstrdup(strstr(path, "runtime") ? "950000\n" : "1000000\n");
}

FAKE(void, log_line, const char *level, const char *format)
{
	got.warnings++;
}

static void enters(void **state)
{
	machine = *state;
	got = (struct outcome){ .cpu = -1 };
	assert_int_equal(
		realtime_enter(&machine->asked, pthread_self() + 1), machine->priority ? 62 : 0);
	assert_int_equal(got.cpu, machine->cpu);
	if (got.cpu >= 0)
		assert_true(CPU_COUNT(&got.others) == 3 && !CPU_ISSET(got.cpu, &got.others));
	assert_int_equal(got.priority, machine->priority);
	assert_int_equal(got.warnings, machine->warnings);
	assert_int_equal(got.locked, machine->asked.priority && !machine->unprivileged);
}

int main(void)
{
	TEST_ROWS(enters, machines);
	return tests_run();
}
