#include "server/jail/jail.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <seccomp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "proto/os/file.h"

#define STATUS_MAX_BYTES 8192

/* By name, since not every architecture has each. */
static const char *const allowed_calls[] = { "brk", "clock_gettime", "clock_gettime64",
	"clock_nanosleep", "close", "exit", "exit_group", "futex", "futex_time64", "getpid",
	"getrandom", "gettid", "gettimeofday", "_llseek", "lseek", "madvise", "mmap", "mmap2",
	"mprotect", "mremap", "munmap", "poll", "ppoll", "pread64", "read", "restart_syscall",
	"rseq", "rt_sigaction", "rt_sigprocmask", "rt_sigreturn", "sched_getaffinity",
	"sched_yield", "set_robust_list", "sigaltstack", "write" };

/* On top of what is mapped already, which under a sanitizer is terabytes. */
static bool limit_memory(const struct jail_job *job, int64_t bytes, struct error *err)
{
	char status[STATUS_MAX_BYTES] = "";
	int fd = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
	const char *line =
		read(fd, status, sizeof status - 1) > 0 ? strstr(status, "VmData:") : NULL;
	struct rlimit limit;

	close(fd);
	if (!line || getrlimit(RLIMIT_DATA, &limit) < 0)
		return error_set(err, ERROR_SYSTEM, "%s needs /proc. Mount it.", job->activity);

	rlim_t wanted = strtoull(line + strlen("VmData:"), NULL, 10) * 1024 + bytes;

	limit.rlim_cur = limit.rlim_max = MIN(limit.rlim_cur, wanted);
	return setrlimit(RLIMIT_DATA, &limit) == 0 ||
		error_set(err, ERROR_SYSTEM, "The %s's memory cannot be limited: %m.", job->noun);
}

/* If the machine runs out of memory, the kernel ends this process and not the server. */
static void volunteer_for_the_oom_killer(void)
{
	int fd = open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);

	if (fd >= 0) {
		file_write_all(fd, "1000", 4);
		close(fd);
	}
}

static bool limit_calls(const struct jail_job *job, struct error *err)
{
	if (prctl(PR_GET_SECCOMP) < 0)
		return true;

	scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ERRNO(EPERM));

	for (size_t i = 0; i < ARRAY_LEN(allowed_calls); i++)
		seccomp_rule_add(
			filter, SCMP_ACT_ALLOW, seccomp_syscall_resolve_name(allowed_calls[i]), 0);
	/* Threads but not processes. clone3() hides its flags, and on ENOSYS libc uses clone(). */
	seccomp_rule_add(filter, SCMP_ACT_ALLOW, SCMP_SYS(clone), 1,
		SCMP_A0(SCMP_CMP_MASKED_EQ, CLONE_THREAD, CLONE_THREAD));
	seccomp_rule_add(filter, SCMP_ACT_ERRNO(ENOSYS), SCMP_SYS(clone3), 0);
	/* For abort(). */
	seccomp_rule_add(
		filter, SCMP_ACT_ALLOW, SCMP_SYS(tgkill), 1, SCMP_A0(SCMP_CMP_EQ, getpid()));

	int result = seccomp_load(filter);

	seccomp_release(filter);
	return result == 0 ||
		error_set(err, ERROR_SYSTEM,
			"The %s cannot be confined: %s. Let the server use seccomp.", job->noun,
			strerror(-result));
}

bool jail_enter(const struct jail_job *job, int64_t memory_bytes, struct error *err)
{
	setrlimit(RLIMIT_CORE, &(struct rlimit){ 0, 0 });
	volunteer_for_the_oom_killer();
	return limit_memory(job, memory_bytes, err) && limit_calls(job, err);
}
