#include "proto/pixel/interleave.h"

void interleave_c(uint8_t *pixels, const uint8_t *red, const uint8_t *green, const uint8_t *blue,
	size_t count)
{
	for (size_t i = 0; i < count; i++) {
		*pixels++ = red[i];
		*pixels++ = green[i];
		*pixels++ = blue[i];
	}
}

const struct interleave_kernel interleave_kernels[] = {
#if defined(__x86_64__)
	{ "avx2", CPU_AVX2, interleave_avx2 },
#elif defined(__aarch64__)
	{ "neon", CPU_NEON, interleave_neon },
#endif
	{ "c", CPU_PLAIN, interleave_c },
};

const struct interleave_kernel *interleave_best(void)
{
	const struct interleave_kernel *kernel = interleave_kernels;

	while (!cpu_has(kernel->needs))
		kernel++;
	return kernel;
}
