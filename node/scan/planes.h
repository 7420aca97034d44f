/* Bit planes for binary-coded modulation. */
#pragma once

#include "node/scan/gamma.h"
#include "proto/base/cpu.h"

#define PLANES 11 /* at most */

/* Starts as zeros. */
struct plane_table {
	struct gamma_table gamma;
	int planes;
	/*
	 * Each duty with a byte for each plane, and its bit in the channel's place. So a pixel is
	 * three look-ups, and all that is left for a vector unit is to transpose bytes.
	 */
	_Alignas(max_align_t) uint8_t spread[3][256][16];
};

/* `planes` must stay the same. Does nothing if the tone has not changed. */
void plane_table_update(struct plane_table *table, const struct tone *tone, int planes);

/*
 * Splits two rows of RGB pixels that are lit together into a run of `width` bytes for each plane,
 * the lowest first. Bits 0-2 of a byte are the upper pixel's red, green and blue, and bits 3-5 the
 * lower's. A run is ready to go to a port as one burst.
 */
typedef void planes_splitter(uint8_t *restrict out, const uint8_t *upper, const uint8_t *lower,
	size_t width, const struct plane_table *table);

/* The first is the best version that the processor has, and the second defines them all. */
planes_splitter planes_split, planes_split_c, planes_split_avx2, planes_split_neon;

/* Best first; the last is plain C. */
extern const struct planes_kernel {
	const char *name;
	enum cpu_level needs;
	planes_splitter *split;
} planes_kernels[];
