/* What a process uses together with its children, such as a server with its decoders. */
#pragma once

#include <stdint.h>
#include <sys/types.h>

int family_size(pid_t pid);
/* Children that have ended count too. */
double family_cpu_ms(pid_t pid);
/* Resident, in millions of bytes. A page that two of them share counts twice. */
double family_memory_mb(pid_t pid);

/* Of one of its threads. */
double thread_cpu_ms(pid_t pid, pid_t thread);

/* How long a virtual machine's host has kept its cores from it, for each core. */
double stolen_s(void);

/* Starts a program from the PATH. */
#define TOOL_START(child, ...) CHILD_START(child, "ENV_PROGRAM", __VA_ARGS__)

/* A positive number from the environment. */
int setting_or(const char *variable, int usual);
void pause_s(double seconds);
double seconds_since(int64_t monotonic_ns);
/* Prints a figure, and whether it is within its target. */
void judge(const char *what, double figure, double limit, const char *unit);
