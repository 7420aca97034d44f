#include "node/display/realtime.h"

#include <sched.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "proto/base/log.h"
#include "proto/os/file.h"

#define SPARE_PER_MILLE 10

/* Only trying tells whether this process is exempt from the limit. */
static bool may_lock_without_limit(void)
{
	struct rlimit limit = { 0 };

	if (getrlimit(RLIMIT_MEMLOCK, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY)
		return true;

	size_t size = limit.rlim_cur + sysconf(_SC_PAGESIZE);
	void *trial = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_LOCKED, -1, 0);

	return trial != MAP_FAILED && munmap(trial, size) == 0;
}

/* Under a limit, locking would make some later allocation fail. */
static void lock_memory(void)
{
	if (!may_lock_without_limit() || mlockall(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT) < 0)
		log_warn("Memory cannot be locked, so paging may make the board flicker. Run as "
			 "root, or with LimitMEMLOCK=infinity.");
}

/* At real-time priority, the scan takes nearly the whole of its core. */
static bool take_core(pthread_t thread, int cpu)
{
	cpu_set_t others, own;

	CPU_ZERO(&others);
	sched_getaffinity(0, sizeof others, &others);
	CPU_CLR(cpu, &others);
	if (CPU_COUNT(&others) == 0) {
		log_warn(
			"The node has only core %d, so the scan keeps normal priority and the board "
			"may flicker. Give it a second core, or add --scan-priority 0.",
			cpu);
		return false;
	}
	if (!pthread_equal(thread, pthread_self()))
		pthread_setaffinity_np(pthread_self(), sizeof others, &others);
	CPU_ZERO(&own);
	CPU_SET(cpu, &own);
	if (pthread_setaffinity_np(thread, sizeof own, &own) == 0)
		return true;
	log_warn("The scan cannot have core %d, so it keeps normal priority and the board may "
		 "flicker. Choose another with --scan-cpu.",
		cpu);
	return false;
}

static int64_t read_sysctl(const char *path, int64_t usual)
{
	struct error ignored;
	size_t size;
	char *text = file_read(path, 32, &size, &ignored);
	int64_t value = text ? strtoll(text, NULL, 10) : usual;

	free(text);
	return value;
}

/* Linux stops a real-time thread that overruns its share, usually for 50 ms in every second. */
static int rest_per_mille(void)
{
	int64_t runtime_us = read_sysctl("/proc/sys/kernel/sched_rt_runtime_us", 950000);
	int64_t period_us = read_sysctl("/proc/sys/kernel/sched_rt_period_us", 1000000);

	if (runtime_us <= 0 || runtime_us >= period_us)
		return 0;
	return (int)MIN(1000 * (period_us - runtime_us) / runtime_us + SPARE_PER_MILLE, 1000);
}

int realtime_enter(const struct realtime *realtime, pthread_t thread)
{
	struct sched_param param = { .sched_priority = realtime->priority };
	/* Not the last that we may use now: isolcpus takes its core out of that set. */
	int last_cpu = (int)sysconf(_SC_NPROCESSORS_ONLN) - 1;

	if (realtime->priority == 0)
		return 0;
	lock_memory();
	if (!take_core(thread, realtime->cpu == REALTIME_LAST_CPU ? last_cpu : realtime->cpu))
		return 0;
	if (pthread_setschedparam(thread, SCHED_FIFO, &param) == 0)
		return rest_per_mille();
	log_warn(
		"The scan cannot have real-time priority, so the board may flicker. Run as root, or "
		"with LimitRTPRIO=%d.",
		realtime->priority);
	return 0;
}

void realtime_mutex_init(pthread_mutex_t *mutex)
{
	pthread_mutexattr_t attr;

	pthread_mutexattr_init(&attr);
	pthread_mutexattr_setprotocol(&attr, PTHREAD_PRIO_INHERIT);
	/* A kernel can be built without it. */
	if (pthread_mutex_init(mutex, &attr) != 0)
		pthread_mutex_init(mutex, NULL);
	pthread_mutexattr_destroy(&attr);
}
