#include "node/scan/planes.h"

void plane_table_update(struct plane_table *table, const struct tone *tone, int planes)
{
	table->planes = planes;
	if (!gamma_table_update(&table->gamma, tone, (1 << planes) - 1))
		return;
	for (int channel = 0; channel < 3; channel++)
		for (int code = 0; code < 256; code++)
			for (int plane = 0; plane < planes; plane++)
				table->spread[channel][code][plane] =
					(table->gamma.duty[channel][code] >> plane & 1) << channel;
}

void planes_split_c(uint8_t *restrict out, const uint8_t *upper, const uint8_t *lower, size_t width,
	const struct plane_table *table)
{
	const struct gamma_table *gamma = &table->gamma;
	int planes = table->planes;

	for (size_t x = 0; x < width; x++, upper += 3, lower += 3) {
		unsigned r1 = gamma->duty[0][upper[0]], r2 = gamma->duty[0][lower[0]];
		unsigned g1 = gamma->duty[1][upper[1]], g2 = gamma->duty[1][lower[1]];
		unsigned b1 = gamma->duty[2][upper[2]], b2 = gamma->duty[2][lower[2]];

		for (int plane = 0; plane < planes; plane++)
			out[plane * width + x] = (r1 >> plane & 1) | (g1 >> plane & 1) << 1 |
				(b1 >> plane & 1) << 2 | (r2 >> plane & 1) << 3 |
				(g2 >> plane & 1) << 4 | (b2 >> plane & 1) << 5;
	}
}

const struct planes_kernel planes_kernels[] = {
#if defined(__x86_64__)
	{ "avx2", CPU_AVX2, planes_split_avx2 },
#elif defined(__aarch64__)
	{ "neon", CPU_NEON, planes_split_neon },
#endif
	{ "c", CPU_PLAIN, planes_split_c },
};

void planes_split(uint8_t *restrict out, const uint8_t *upper, const uint8_t *lower, size_t width,
	const struct plane_table *table)
{
	const struct planes_kernel *kernel = planes_kernels;

	while (!cpu_has(kernel->needs))
		kernel++;
	kernel->split(out, upper, lower, width, table);
}
