/* The terms in which a board driver speaks to pins. */
#pragma once

#include "proto/base/util.h"

#define WIRES_MAX 128

struct wire {
	char name[8];
	bool rest; /* its level before the first scan, which must leave the board dark */
};

/* Up to 32 neighbours in a board's list of wires. Bit 0 of a value goes to the first. */
struct bus {
	int first, count;
};

/*
 * A run of clocks. For each: the data wires take a value, the clock rises, the clock falls. Ports
 * get whole runs so that their inner loops need no call for each edge.
 */
struct burst {
	struct bus data;
	int clock;
	const uint8_t *values; /* for each clock, as many bytes as the bus needs, lowest first */
	size_t count;
};

static inline struct bus one_wire(int wire)
{
	return (struct bus){ wire, 1 };
}

static inline uint32_t burst_value(const struct burst *burst, size_t index)
{
	size_t size = (burst->data.count + 7) / 8;
	uint32_t value = 0;

	for (size_t i = 0; i < size; i++)
		value |= (uint32_t)burst->values[index * size + i] << 8 * i;
	return value;
}
