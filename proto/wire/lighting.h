/* The packets of lighting protocols, which nodes send to controllers and the server takes in. */
#pragma once

#include "proto/base/util.h"

#define DMX_SLOTS 512

/* Each _AT is an offset in the packet. Numbers are big-endian unless marked. */
enum {
	DDP_PORT = 4048,

	DDP_FLAGS_AT = 0,
	DDP_SEQUENCE_AT = 1,
	DDP_TYPE_AT = 2,
	DDP_ID_AT = 3,
	DDP_OFFSET_AT = 4,
	DDP_LENGTH_AT = 8,
	DDP_HEADER_SIZE = 10,

	DDP_VERSION_1 = 0x40,
	DDP_PUSH = 0x01,
	DDP_SEQUENCES = 15, /* from 1; 0 means that the sender does not count */
	DDP_TYPE_RGB8 = 0x0b,
	DDP_ID_DISPLAY = 1,
};

/* The sizes of the preamble and postamble, then the name. */
#define E131_IDENTIFIER "\0\x10\0\0ASC-E1.17\0\0"
/* The vector, the address type, the first address and the step. */
#define E131_DMP "\x02\xa1\0\0\0\x01"
/* 239.255.0.0, plus the universe. */
#define E131_GROUP(universe) (UINT32_C(0xefff0000) | (universe))

enum {
	E131_PORT = 5568,
	E131_UNIVERSE_MAX = 63999,
	E131_PRIORITY_MAX = 200,

	/* A layer starts with these flags plus its length to the packet's end, then a vector. */
	E131_LAYER_FLAGS = 0x7000,
	E131_ROOT_AT = 16,
	E131_CID_AT = 22,
	E131_CID_SIZE = 16,
	E131_FRAMING_AT = 38,

	E131_ROOT_DATA = 4,
	E131_FRAMING_DATA = 2,
	E131_NAME_AT = 44,
	E131_PRIORITY_AT = 108,
	E131_SYNC_ON_AT = 109,
	E131_SEQUENCE_AT = 111,
	E131_OPTIONS_AT = 112,
	E131_UNIVERSE_AT = 113,
	E131_DMP_AT = 115,
	E131_COUNT_AT = 123, /* the start code counts */
	E131_START_CODE_AT = 125,
	E131_HEADER_SIZE = 126,
	E131_TERMINATED = 0x40,

	E131_ROOT_EXTENDED = 8,
	E131_FRAMING_SYNC = 1,
	E131_SYNC_SEQUENCE_AT = 44,
	E131_SYNC_UNIVERSE_AT = 45,
	E131_SYNC_SIZE = 49,
};

/* The identifier, the opcode (little-endian), and protocol version 14. */
#define ARTNET_HEAD(opcode) 'A', 'r', 't', '-', 'N', 'e', 't', 0, 0, (opcode) >> 8, 0, 14

enum {
	ARTNET_PORT = 6454,
	ARTNET_UNIVERSE_MAX = 32767,

	ARTNET_OPCODE_AT = 8,
	ARTNET_DMX = 0x5000,
	ARTNET_SEQUENCE_AT = 12, /* 0 means that the sender does not count */
	ARTNET_UNIVERSE_AT = 14, /* little-endian */
	ARTNET_LENGTH_AT = 16,
	ARTNET_HEADER_SIZE = 18,

	ARTNET_SYNC = 0x5200,
	ARTNET_SYNC_SIZE = 14,
};

static inline unsigned get_be16(const uint8_t *in)
{
	return in[0] << 8 | in[1];
}

static inline uint32_t get_be32(const uint8_t *in)
{
	return (uint32_t)get_be16(in) << 16 | get_be16(in + 2);
}
