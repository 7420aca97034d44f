/*
 * Preloaded into a program, this moves its calendar clock by the seconds in the file that
 * CLOCK_SHIFT_FILE names. The monotonic clock, and the machine's own, are left alone.
 */
#include <fcntl.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

/* Raw system calls, since a sanitizer may ask the time before its own wrappers are ready. */
static long long shift_s(void)
{
	const char *path = getenv("CLOCK_SHIFT_FILE");
	long file = path ? syscall(SYS_openat, AT_FDCWD, path, O_RDONLY | O_CLOEXEC) : -1;
	long long shift = 0;

	if (file >= 0) {
		syscall(SYS_read, file, &shift, sizeof shift);
		syscall(SYS_close, file);
	}
	return shift;
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int clock_gettime(clockid_t clock, struct timespec *now)
{
	int result = (int)syscall(SYS_clock_gettime, clock, now);

	if (result == 0 && clock == CLOCK_REALTIME)
		now->tv_sec += shift_s();
	return result;
}
