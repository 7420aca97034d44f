/* Memory-mapped registers of 32 bits. Offsets are in bytes, as in data sheets. */
#pragma once

#include <stddef.h>
#include <stdint.h>

static inline uint32_t mmio_read(const volatile uint32_t *base, size_t offset)
{
	return base[offset / 4];
}

static inline void mmio_write(volatile uint32_t *base, size_t offset, uint32_t value)
{
	base[offset / 4] = value;
}
