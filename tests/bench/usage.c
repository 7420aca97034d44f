#include "tests/bench/usage.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "proto/base/text.h"
#include "proto/os/clock.h"
#include "tests/support/test.h"

/* Fields of /proc/PID/stat, as proc(5) numbers them. */
enum {
	STAT_PARENT = 4,
	STAT_REAPED_USER_TICKS = 16,
	STAT_REAPED_SYSTEM_TICKS = 17,
	STAT_RESIDENT_PAGES = 24,
};

/* Of the first line of /proc/stat. */
#define STAT_STOLEN_TICKS 8

/* 0 if the process has gone. */
static double stat_of(pid_t pid, int field)
{
	char path[32], line[1024] = "";

	snprintf(path, sizeof path, "/proc/%d/stat", pid);

	FILE *file = fopen(path, "re");

	if (!file)
		return 0;

	/* The second field is a name, which may hold spaces. */
	const char *at = fgets(line, sizeof line, file) ? strrchr(line, ')') : NULL;

	fclose(file);
	for (int i = 2; at && i < field; i++)
		at = strchr(at + 1, ' ');
	return at ? strtod(at, NULL) : 0;
}

static double sum_family(pid_t parent, double (*measure)(pid_t))
{
	DIR *all = opendir("/proc");
	double sum = measure(parent);

	if (!all)
		abort();
	for (const struct dirent *entry; (entry = readdir(all));) {
		pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);

		if (pid > 0 && stat_of(pid, STAT_PARENT) == parent)
			sum += measure(pid);
	}
	closedir(all);
	return sum;
}

static double used_ms(pid_t pid)
{
	struct timespec used = { 0 };
	clockid_t clock;
	double ticks =
		stat_of(pid, STAT_REAPED_USER_TICKS) + stat_of(pid, STAT_REAPED_SYSTEM_TICKS);

	if (clock_getcpuclockid(pid, &clock) == 0)
		clock_gettime(clock, &used);
	return (double)used.tv_sec * 1e3 + (double)used.tv_nsec / 1e6 +
		ticks * 1e3 / (double)sysconf(_SC_CLK_TCK);
}

static double resident_mb(pid_t pid)
{
	return stat_of(pid, STAT_RESIDENT_PAGES) * (double)sysconf(_SC_PAGESIZE) / 1e6;
}

static double one(pid_t pid)
{
	return 1;
}

int family_size(pid_t pid)
{
	return (int)sum_family(pid, one);
}

double family_cpu_ms(pid_t pid)
{
	return sum_family(pid, used_ms);
}

double family_memory_mb(pid_t pid)
{
	return sum_family(pid, resident_mb);
}

/* The first field of schedstat is in nanoseconds, where stat has only ticks. */
double thread_cpu_ms(pid_t pid, pid_t thread)
{
	char path[64], line[128] = "";

	snprintf(path, sizeof path, "/proc/%d/task/%d/schedstat", pid, thread);

	FILE *file = fopen(path, "re");

	assert_non_null(file);
	assert_non_null(fgets(line, sizeof line, file));
	fclose(file);
	return strtod(line, NULL) / NS_PER_MS;
}

int setting_or(const char *variable, int usual)
{
	const char *text = getenv(variable);
	int64_t value = usual;

	if (text && (!text_to_int(text, &value) || value < 1 || value > INT32_MAX))
		fail_now("%s is \"%s\". Give a whole number, such as %d.", variable, text, usual);
	return (int)value;
}

void pause_s(double seconds)
{
	int64_t ns = (int64_t)(MAX(seconds, 0) * NS_PER_S);

	nanosleep(&(struct timespec){ ns / NS_PER_S, ns % NS_PER_S }, NULL);
}

double seconds_since(int64_t monotonic_ns)
{
	return (double)(clock_monotonic_ns() - monotonic_ns) / NS_PER_S;
}

double stolen_s(void)
{
	char line[256] = "", *at = line + strlen("cpu");
	FILE *file = fopen("/proc/stat", "re");
	double ticks = 0;

	assert_non_null(file);
	assert_non_null(fgets(line, sizeof line, file));
	fclose(file);
	for (int field = 1; field <= STAT_STOLEN_TICKS; field++)
		ticks = strtod(at, &at);
	return ticks / (double)(sysconf(_SC_CLK_TCK) * sysconf(_SC_NPROCESSORS_ONLN));
}

void judge(const char *what, double figure, double limit, const char *unit)
{
	printf("%s: %.3f%s; the target of at most %g%s is %s\n", what, figure, unit, limit, unit,
		figure <= limit ? "MET" : "MISSED");
	fflush(stdout);
}
