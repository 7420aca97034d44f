/* Makes pixels of three bytes out of a row of each colour, as video decoders give them. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "proto/base/cpu.h"

typedef void interleaver(uint8_t *pixels, const uint8_t *red, const uint8_t *green,
	const uint8_t *blue, size_t count);

interleaver interleave_c, interleave_avx2, interleave_neon;

/* Best first; the last is plain C, which defines the others. */
extern const struct interleave_kernel {
	const char *name;
	enum cpu_level needs;
	interleaver *run;
} interleave_kernels[];

const struct interleave_kernel *interleave_best(void);
