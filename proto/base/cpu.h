/* Which versions of a kernel this processor can run. */
#pragma once

#include <stdbool.h>

enum cpu_level {
	CPU_PLAIN,
	CPU_AVX2,
	CPU_NEON,
};

/* For each function of a file that only x86-64 builds. */
#define USES_AVX2 __attribute__((target("avx2")))

static inline bool cpu_has(enum cpu_level level)
{
#if defined(__x86_64__)
	if (level == CPU_AVX2)
		return __builtin_cpu_supports("avx2");
#elif defined(__aarch64__)
	if (level == CPU_NEON)
		return true;
#endif
	return level == CPU_PLAIN;
}
